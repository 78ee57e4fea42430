// What a frame is expected to pay for a mesh, and whether ordering it for culling is worth that.
#pragma once

#include "order/order.hpp"

namespace backcull {

/// Means over some eyes, for one instance and by the facing test alone.
struct ExpectedFrame {
  double triangles = 0;
  double vertices = 0;  ///< 0 if the clusters do not say what they shade.
  double draws = 0;
};

ExpectedFrame expect_frame(const Surface& surface, const OrderedClusters& ordered,
                           const MeshEyes& eyes);

/// Whether that frame shades fewer vertices than the whole surface in plain vertex-cache order, and
/// repays its draws. `seen_whole` is false where the frustum is expected to cut the model.
bool beats_plain_order(const ExpectedFrame& frame, const Surface& surface, const Prices& prices,
                       bool seen_whole);

}  // namespace backcull
