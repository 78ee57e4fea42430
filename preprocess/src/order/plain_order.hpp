// The orders of meshes that are not ordered for culling.
#pragma once

#include "input/surface.hpp"

namespace backcull {

/// The triangles in meshoptimizer's vertex-cache order. Stretches of it that share no vertex, such
/// as leaves, cost the same in any order, so they are sorted by place for the frustum test.
std::vector<std::uint32_t> order_plainly(const Surface& surface);

/// The triangles as the input has them.
std::vector<std::uint32_t> order_as_given(const Surface& surface);

}  // namespace backcull
