// What ties cull data to triangles that are stored outside it. docs/format.md has the method.
#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <backcull/types.hpp>

#include <algorithm>
#include <array>
#include <cstring>

namespace backcull::file {

using Corners = std::array<std::uint32_t, 3>;

inline Corners corners_of(const MeshArrays& geometry, std::size_t triangle) {
  Corners corners;
  for (std::size_t k = 0; k < 3; ++k) {
    corners[k] = geometry.indices32.empty() ? geometry.indices16[3 * triangle + k]
                                            : geometry.indices32[3 * triangle + k];
  }
  return corners;
}

/// Of the first `count` triangles' positions, in their order and winding. Neither the numbers of
/// the vertices count, nor the corner that a triangle starts at, which compression changes. It is 0
/// only if an index is out of range.
inline std::uint64_t triangle_checksum(const MeshArrays& geometry, std::size_t count) {
  constexpr std::uint32_t minus_zero = 0x80000000;
  constexpr std::size_t words = 9;
  const auto* positions = reinterpret_cast<const std::byte*>(geometry.positions);
  std::uint64_t checksum = 0;
  for (std::size_t t = 0; t < count; ++t) {
    const Corners corners = corners_of(geometry, t);
    std::array<std::uint32_t, words + 6> ring;  // The corners a, b, c, a, b.
    for (std::size_t k = 0; k < 5; ++k) {
      if (corners[k % 3] >= geometry.vertex_count) return 0;
      std::memcpy(&ring[3 * k], positions + corners[k % 3] * geometry.position_stride,
                  3 * sizeof(float));
    }
    for (std::uint32_t& word : ring) word = word == minus_zero ? 0 : word;
    const std::uint32_t* least = ring.data();
    for (const std::uint32_t* other : {&ring[3], &ring[6]}) {
      if (std::lexicographical_compare(other, other + words, least, least + words)) least = other;
    }
    checksum = XXH3_64bits_withSeed(least, words * sizeof(std::uint32_t), checksum);
  }
  return std::max<std::uint64_t>(checksum, 1);
}

}  // namespace backcull::file
