// The stage that splits a surface into clusters.
#pragma once

#include "preprocess/src/progress.hpp"
#include "preprocess/src/settings.hpp"
#include "preprocess/src/surface.hpp"
#include "preprocess/src/viewpoints.hpp"

namespace backcull {

/// Every triangle is in exactly one cluster, and no cluster is over the settings' limits.
Partition partition_surface(const Surface& surface, const MeshEyes& eyes,
                            const ClusterSettings& settings, Progress& progress);

}  // namespace backcull
