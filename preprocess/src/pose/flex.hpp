// How differently a mesh's poses deform some triangles: what the merge knows of joints and targets.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace backcull {

/// Each lane is one element, in random axes, of the derivative of one made-up pose. Triangles on a
/// single joint agree in all of them. Elsewhere the extents follow the doubts of the stored bound.
struct alignas(16) Flex {
  static constexpr std::size_t lanes = 32;
  static constexpr float unit = 1024;  ///< A derivative of 1.

  std::array<std::int16_t, lanes> low;
  std::array<std::int16_t, lanes> high;
};

inline Flex join(const Flex& a, const Flex& b) {
  Flex both;
  for (std::size_t i = 0; i < Flex::lanes; ++i) {
    both.low[i] = std::min(a.low[i], b.low[i]);
    both.high[i] = std::max(a.high[i], b.high[i]);
  }
  return both;
}

inline float mean_extent(const Flex& flex) {
  int sum = 0;
  for (std::size_t i = 0; i < Flex::lanes; ++i) sum += flex.high[i] - flex.low[i];
  return static_cast<float>(sum) / (Flex::unit * Flex::lanes);
}

}  // namespace backcull
