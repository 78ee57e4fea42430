// Poses from a glTF file's own animations.
#pragma once

#include "deformation.hpp"

#include <backcull/asset.hpp>

#include <string>

namespace backcull::tools {

/// `count` moments spread over the file's clips, each with a pose for each of the asset's meshes.
/// The joints lead to world space. A clip of a single moment, such as a T-pose, is left out.
std::vector<std::vector<PoseValues>> sample_clips(const std::string& path, const Asset& asset,
                                                  std::size_t count);

}  // namespace backcull::tools
