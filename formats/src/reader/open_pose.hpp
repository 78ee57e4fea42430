// Validating and opening a mesh's pose data.
#pragma once

#include "reader/damage.hpp"

#include <backcull/asset.hpp>

namespace backcull {

/// Checks that every count and index is within its bounds, and fills the mesh's `joint_count` and
/// `morph_weights`. The rest of the mesh must be valid.
[[nodiscard]] Damage open_pose(Mesh& mesh);

}  // namespace backcull
