// The fields of a GpuCluster that the loader checks. docs/format.md gives them all.
#pragma once

#include "layout/cull_layout.hpp"

namespace backcull::layout {

/// The triangle count takes this many low bits of the last word.
inline constexpr int gpu_count_bits = 11;
static_assert(max_group_triangles / block_width < 1U << gpu_count_bits);

inline std::uint32_t first_triangle_of(const GpuCluster& record) {
  return record.words[3];
}

inline std::uint32_t triangle_count_of(const GpuCluster& record) {
  return record.words[7] & ((1U << gpu_count_bits) - 1);
}

}  // namespace backcull::layout
