// The viewpoint region U, as a fixed set of sample eyes. They only steer: stored bounds come from
// the triangles.
#pragma once

#include "layout/cull_layout.hpp"

#include <backcull/bake.hpp>

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <span>

namespace backcull {

inline constexpr std::size_t sample_count = 512;

/// A bit for each sample eye.
using EyeSet = std::array<std::uint64_t, sample_count / 64>;

inline float share_of(const EyeSet& eyes) {
  int count = 0;
  for (const std::uint64_t word : eyes) count += std::popcount(word);
  return static_cast<float>(count) / sample_count;
}

inline EyeSet operator|(EyeSet a, const EyeSet& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] |= b[i];
  return a;
}

inline EyeSet operator&(EyeSet a, const EyeSet& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] &= b[i];
  return a;
}

inline EyeSet operator~(EyeSet eyes) {
  for (std::uint64_t& word : eyes) word = ~word;
  return eyes;
}

using WorldEyes = std::array<Vector3, sample_count>;

struct Region {
  Box scene;           ///< The model's box. Like the eyes, it is in world space.
  WorldEyes steering;  ///< What the stages bake for.
  WorldEyes held_out;  ///< Other places, from which the result is judged.
};

/// Spreads the samples evenly over the region that the options name.
Region sample_region(const BakeOptions& options, const Box& scene);

/// The samples as one mesh meets them.
struct MeshEyes {
  /// Homogeneous mesh-space coordinates in fixed point, one array for each of x, y, z and w.
  alignas(64) std::array<std::array<std::int16_t, sample_count>, 4> coordinates;
  float scene_radius;      ///< In mesh space, and never below 1.
  float typical_distance;  ///< From the mesh's centre to an eye, likewise.
};

/// A mesh's placements take turns at the samples.
inline std::size_t placement_for(std::size_t sample, std::size_t placements) {
  const std::size_t turns = std::min(placements, sample_count);
  return sample % turns * placements / turns;
}

/// There must be at least one placement.
MeshEyes eyes_for_mesh(const WorldEyes& eyes, const Box& scene, const layout::CullHeader& space,
                       std::span<const Matrix4> world_from_object);

/// The eyes behind a plane (n, −n·p), with no component of n or p beyond ±1.
EyeSet eyes_behind(const MeshEyes& eyes, const glm::vec4& plane);

/// The eyes that pass the all-back test for a box of such planes about `origin`.
EyeSet eyes_behind(const MeshEyes& eyes, const glm::vec4& low, const glm::vec4& high,
                   const glm::vec3& origin);

}  // namespace backcull
