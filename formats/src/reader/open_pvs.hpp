// Validating and opening the section of baked visibility.
#pragma once

#include "layout/pvs_layout.hpp"

namespace backcull {

/// Throws a Failure unless every link and bit is within its bounds. The meshes and instances must
/// be valid.
layout::OpenPvs open_pvs(std::span<const std::byte> section, std::span<const Mesh> meshes,
                         std::span<const Instance> instances);

}  // namespace backcull
