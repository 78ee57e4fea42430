// A skinned or morphed model, culled in poses from its own clips.
#pragma once

#include <backcull/bake.hpp>

#include <nlohmann/json.hpp>

#include <string>

namespace backcull::tools {

/// Only the deforming meshes count. The file must be glTF.
nlohmann::ordered_json bench_poses(const std::string& path, const BakeOptions& options);

}  // namespace backcull::tools
