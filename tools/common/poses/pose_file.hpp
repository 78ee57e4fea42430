// The pose file of `backcull cull --pose`, and the names in it. docs/cli.md gives the schema.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/result.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

struct PoseSpec {
  std::map<std::string, Matrix4, std::less<>> joints;  ///< Each is world_from_joint.
  std::map<std::string, std::vector<float>, std::less<>> weights;
};

/// An error names the item, but not the file.
Result<PoseSpec> parse_pose(std::string_view bytes);

/// A name for each matrix of the mesh's poses. Joint i without one is "#i", and the second of one
/// name is "NAME#2".
std::vector<std::string> joint_names(const Mesh& mesh);

/// The mesh's name or, if it has none, "#index".
std::string morph_name(const Asset& asset, std::size_t mesh);

}  // namespace backcull::tools
