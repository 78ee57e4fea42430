// The second stage, which looks inside the clusters that the first could not decide.
#pragma once

#include "runtime/src/range_writer.hpp"

namespace backcull {

/// Runs the cluster stage, then the view's per-triangle tests.
inline void cull_triangles_to_ranges(const CullJob& job, RangeWriter& writer) {
  traverse(job, writer);
}

}  // namespace backcull
