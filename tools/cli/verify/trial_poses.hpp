// The poses that `backcull verify` tries.
#pragma once

#include "poses/posed_scene.hpp"

#include <backcull/asset.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace backcull::tools {

struct TrialPose {
  std::string_view kind;
  PosedScene scene;
  bool normalised = false;  ///< Whether weights count as parts of their sum, as some shaders do.
  /// By mesh, in the space that the joints lead to. Empty for a mesh that has no pose.
  std::vector<std::vector<Vector3>> vertices;
};

/// By `index`, in turn: plausible, bent far, and with scaled, sheared, mirrored and collapsed
/// joints. All but the first kind have morph weights outside 0 to 1.
TrialPose trial_pose(const Asset& asset, std::size_t index, std::uint64_t seed);

}  // namespace backcull::tools
