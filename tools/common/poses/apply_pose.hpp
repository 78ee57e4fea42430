// From the names in a pose file to the meshes of an asset.
#pragma once

#include "poses/pose_file.hpp"
#include "poses/posed_scene.hpp"

#include <string>
#include <vector>

namespace backcull::tools {

/// Joints that the pose leaves out stay at rest, and weights at their defaults. Throws
/// std::runtime_error, naming the first item that does not fit the asset.
PosedScene apply_pose(const Asset& asset, const PoseSpec& pose);

/// On the deforming meshes that are kept whole all the same.
std::vector<std::string> pose_warnings(const PosedScene& scene, const PoseSpec& pose);

}  // namespace backcull::tools
