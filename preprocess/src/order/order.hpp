// The stage that orders each group's clusters for few draws, and its triangles for the vertex
// cache.
#pragma once

#include "hierarchy/hierarchy.hpp"
#include "input/prices.hpp"
#include "input/viewpoints.hpp"
#include "support/progress.hpp"

namespace backcull {

struct OrderInput {
  const Surface& surface;
  const Partition& partition;
  std::span<const Bounds> bounds;
  const MeshEyes& eyes;
  Prices prices;
};

/// The vertices that drawing a cluster shades.
struct Shaded {
  float going_on;  ///< In the same draw as all the clusters before it.
  float afresh;    ///< At the start of a draw, with what that costs those after it.
};

/// In drawing order, which is that of the tree.
struct OrderedClusters {
  Partition partition;
  std::vector<Bounds> bounds;
  std::vector<Shaded> shaded;  ///< All zero for the meshlet preset.
};

/// Clusters stay in their groups. Two of them end a draw whenever one is culled and the other is
/// not, so neighbours should be culled from the same eyes, or else repay the draws in vertices.
OrderedClusters order_clusters(const OrderInput& input, const Hierarchy& hierarchy,
                               const OnTriangles& finished);

/// A cluster without area is culled from every eye, and one without facing from none, but for
/// those that it is hidden from.
EyeSet culled_from(const Surface& surface, const Bounds& cluster,
                   std::span<const std::uint32_t> triangles, const MeshEyes& eyes);

}  // namespace backcull
