// The cost of a frame as the merge sees it: T(C) = t + (1 − P(C))·R(C) for each cluster, and what
// the tour will pay between them. docs/algorithms.md explains it.
#pragma once

#include "input/prices.hpp"
#include "input/viewpoints.hpp"
#include "partition/patch.hpp"
#include "pose/flex.hpp"
#include "support/weights.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace backcull {

struct CostModel {
  float cluster_cost;  ///< Its test, and the draws that any cluster adds.
  float triangle_cost;
  float vertex_cost;
  // What two clusters pay for lying side by side, and so save by joining:
  float border_vertex_cost;  ///< for each vertex that they share, if they are drawn;
  float border_draw_cost;    ///< for being culled from different eyes.
  /// What a piece pays, per edge, for leaving its neighbours to join a cluster elsewhere.
  float stray_cost;
  float plane_unit;     ///< The chance of culling that is lost per unit of extent of the planes,
  float position_unit;  ///< and of the positions.
  std::uint32_t max_triangles;
  std::uint32_t max_vertices;

  /// 1 − P(C), raised by what a larger box costs the frustum test.
  float chance_drawn(const Patch& patch, float lost_to_poses = 0) const {
    Lanes extents;
    for (std::size_t i = 0; i < extents.size(); ++i) {
      extents[i] =
          std::max(static_cast<std::int16_t>(patch.high[i] - patch.low[i]), std::int16_t{0});
    }
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(extents);
    const auto sum = [](std::uint64_t four) {
      return static_cast<float>(static_cast<int>(four * 0x0001000100010001 >> 48));
    };
    const float mean = patch.planes > 0 ? patch.backs / patch.planes : 1;
    // The width of the planes' box tells the loss if eyes are all around; the least chance caps it
    // where they are not.
    const float culled = std::min(mean - plane_unit * sum(halves[0]), patch.fewest_backs);
    return 1 - std::max(culled - lost_to_poses, 0.0F) + position_unit * sum(halves[1]);
  }

  /// The same with baked visibility, given the eyes that any of its triangles is drawn for.
  float chance_drawn(const Patch& patch, const EyeSet& drawn_from) const {
    return weights::beside_visibility * chance_drawn(patch) + share_of(drawn_from);
  }

  /// The same for a mesh that is culled by its pose.
  float chance_drawn(const Patch& patch, const Flex& flex) const {
    return chance_drawn(patch, weights::flex * mean_extent(flex));
  }

  /// R(C).
  float work(int triangles, int vertices) const {
    return triangle_cost * static_cast<float>(triangles) +
           vertex_cost * static_cast<float>(vertices);
  }

  bool allows(int triangles, int vertices) const {
    return static_cast<std::uint32_t>(triangles) <= max_triangles &&
           static_cast<std::uint32_t>(vertices) <= max_vertices;
  }
};

/// For a chunk whose lanes reach to `radius`, in mesh space.
inline CostModel make_cost_model(const BakeSettings& settings, const Surface& surface,
                                 const MeshEyes& eyes, float radius) {
  const Prices prices = prices_for(settings, surface);
  // Draws grow as the root of the number of clusters, so each adds more where there are few.
  const float smallness = weights::small_mesh / static_cast<float>(surface.triangle_count());
  const float draws = weights::draws_per_cluster * std::sqrt(std::max(smallness, 1.0F));
  // A box of normals with sides a and b radians loses (a + b) / 2π of all directions.
  constexpr float per_radian = std::numbers::inv_pi_v<float> / 2;
  const float per_radius =
      weights::size_in_chunk + weights::size_in_scene * radius / eyes.scene_radius;
  const bool with_visibility = !surface.seen_from.empty();
  const float stray =
      surface.poses != nullptr ? weights::posed_stray_per_edge : weights::stray_per_edge;
  return {.cluster_cost =
              prices.test + draws * prices.draw + (with_visibility ? weights::visibility_bits : 0),
          .triangle_cost = prices.triangle,
          .vertex_cost = prices.vertex,
          .border_vertex_cost = weights::border_missed * prices.vertex,
          .border_draw_cost = weights::draws_per_border * prices.draw,
          .stray_cost = stray * prices.vertex,
          .plane_unit = per_radian / lane_reach,
          .position_unit =
              (with_visibility ? weights::size_with_visibility : 1) * per_radius / lane_reach,
          .max_triangles = settings.max_triangles,
          .max_vertices = settings.max_vertices};
}

}  // namespace backcull
