// What ties pose data to weights and morph targets that are stored outside it. It is a sum, not a
// hash, since loaders round weights when they normalise them. docs/format.md has the method.
#pragma once

#include "layout/triangle_checksum.hpp"

#include <bit>
#include <cmath>

namespace backcull::file {

/// Whether the arrays have the sizes that so many vertices need.
inline bool has_sizes_for(const Deformation& deformation, std::uint64_t vertices) {
  bool fit = deformation.weights.size() == deformation.influences * vertices &&
             deformation.joint_indices.size() == deformation.weights.size();
  for (const std::span<const float> offsets : deformation.morph_targets) {
    fit &= offsets.empty() || offsets.size() == 3 * vertices;
  }
  return fit;
}

/// Of the first `count` triangles, whose indices must be in range: with the weights as they are,
/// and normalised. As in triangle_checksum(), the vertices' numbers do not count. `scale` is that
/// of mesh space.
inline std::array<double, 2> deformation_fingerprint(const MeshArrays& geometry, std::size_t count,
                                                     double scale) {
  const auto mix = [](std::uint64_t hash, std::uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15;
    return (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
  };
  const auto factor = [&](std::uint64_t hash, std::uint64_t what) {
    return static_cast<std::int32_t>(mix(hash, what) >> 32) * 0x1p-31;
  };
  const Deformation& deformation = *geometry.deformation;
  const auto* positions = reinterpret_cast<const std::byte*>(geometry.positions);
  std::array<double, 2> sums{};
  for (std::size_t t = 0; t < count; ++t) {
    for (const std::size_t vertex : corners_of(geometry, t)) {
      std::array<float, 3> point;
      std::memcpy(&point, positions + vertex * geometry.position_stride, sizeof point);
      std::uint64_t hash = t;
      for (const float x : point) hash = mix(hash, x == 0 ? 0 : std::bit_cast<std::uint32_t>(x));

      double skin = 0;
      double weight = 0;
      for (std::size_t i = 0; i < deformation.influences; ++i) {
        const std::size_t slot = vertex * deformation.influences + i;
        skin += deformation.weights[slot] * factor(hash, deformation.joint_indices[slot]);
        weight += deformation.weights[slot];
      }
      if (weight == 0 && deformation.influences != 0) {
        sums[1] += factor(hash, deformation.joint_indices[vertex * deformation.influences]);
      }
      double morph = 0;
      std::uint64_t what = 1 << 16;
      for (const std::span<const float> offsets : deformation.morph_targets) {
        for (std::size_t k = 0; k < 3; ++k, ++what) {
          if (!offsets.empty()) morph += offsets[3 * vertex + k] * factor(hash, what);
        }
      }
      morph *= 1024 / scale;
      sums[0] += morph + skin;
      sums[1] += morph + (weight != 0 ? skin / weight : 0);
    }
  }
  return sums;
}

/// Several times what rounding the weights of so many triangles is likely to add up to.
inline double fingerprint_tolerance(std::size_t count) {
  return 0x1p-20 * std::sqrt(static_cast<double>(count) + 16);
}

}  // namespace backcull::file
