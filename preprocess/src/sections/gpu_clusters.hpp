// The baking stage that encodes each cluster's bounds for shaders. docs/format.md gives the layout,
// and shaders/backcull.glsl reads it.
#pragma once

#include "input/surface.hpp"

#include <backcull/asset.hpp>

namespace backcull {

struct GpuRecords {
  std::vector<GpuCluster> clusters;
  std::vector<GpuCluster> runs;  ///< Meshlet::max_runs for each cluster, if those have runs.
};

/// `surface` is in drawing order: cluster c is its triangles from `ordered.starts[c]` on.
GpuRecords encode_gpu_records(Surface surface, const Partition& ordered);

}  // namespace backcull
