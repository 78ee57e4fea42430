// Validating and opening the section of baked visibility.
#pragma once

#include "layout/pvs_layout.hpp"
#include "reader/damage.hpp"

namespace backcull {

/// Fills `pvs`, and checks that every link and bit is within its bounds. The meshes and instances
/// must be valid.
[[nodiscard]] Damage open_pvs(std::span<const std::byte> section, std::span<const Mesh> meshes,
                              std::span<const Instance> instances, layout::OpenPvs& pvs);

}  // namespace backcull
