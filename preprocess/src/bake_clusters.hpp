// From one mesh's triangles to its clusters and cull data.
#pragma once

#include "preprocess/src/progress.hpp"
#include "preprocess/src/settings.hpp"
#include "preprocess/src/surface.hpp"
#include "preprocess/src/viewpoints.hpp"

namespace backcull {

struct BakedClusters {
  Partition ordered;  ///< The input's triangles in drawing order.
  std::vector<std::byte> cull_data;
  double expected_draws = 0;  ///< Per view, from eyes that did not steer the bake.
};

BakedClusters bake_clusters(Surface surface, const MeshEyes& eyes, const MeshEyes& held_out,
                            const ClusterSettings& settings, Progress& progress);

}  // namespace backcull
