// The baking stage that gives each triangle its normal class.
#pragma once

#include <backcull/types.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace backcull {

/// One code per triangle (formats/src/normal_class.hpp), for the normal on its front. `positions`
/// are packed, finite xyz, and `grid` is 1 to 18.
std::vector<std::uint16_t> compute_masks(std::span<const float> positions,
                                         std::span<const std::uint32_t> indices, Winding winding,
                                         std::uint32_t grid);

}  // namespace backcull
