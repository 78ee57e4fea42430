// The checks that let the runtime trust an open file.
#pragma once

#include "reader/damage.hpp"

#include <backcull/asset.hpp>

namespace backcull {

/// Checks that every count, offset and index of the mesh is within its bounds. Takes time linear in
/// the mesh's bytes.
[[nodiscard]] Damage validate_mesh(const Mesh& mesh);

}  // namespace backcull
