// A cluster in the making, as much of it as the cost needs.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace backcull {

/// Eight coordinates in fixed point: the normal's three, the plane's offset, the position's three
/// and a spare.
using Lanes = std::array<std::int16_t, 8>;

/// No coordinate is further from zero, so four extents add up within 16 bits.
inline constexpr std::int16_t lane_reach = 8000;

/// All that the cost knows of a set of triangles, apart from their number.
struct alignas(16) Patch {
  Lanes low;
  Lanes high;
  float planes;        ///< How many of them have a plane,
  float backs;         ///< the sum of their chances of facing away,
  float fewest_backs;  ///< and the least of those chances.
};

inline Patch join(const Patch& a, const Patch& b) {
  Patch both;
  for (std::size_t i = 0; i < both.low.size(); ++i) {
    both.low[i] = std::min(a.low[i], b.low[i]);
    both.high[i] = std::max(a.high[i], b.high[i]);
  }
  both.planes = a.planes + b.planes;
  both.backs = a.backs + b.backs;
  both.fewest_backs = std::min(a.fewest_backs, b.fewest_backs);
  return both;
}

/// The patch of no triangles, which is neutral to join().
inline constexpr Patch empty_patch = [] {
  Patch patch{};
  patch.low.fill(lane_reach);
  patch.high.fill(-lane_reach);
  patch.fewest_backs = 1;
  return patch;
}();

}  // namespace backcull
