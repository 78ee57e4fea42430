// Splitting a surface into clusters, one chunk at a time.
#pragma once

#include "partition/chunk.hpp"
#include "support/progress.hpp"

namespace backcull {

/// Puts each of a chunk's `triangles` in exactly one cluster, within the limits of the chunk's
/// cost.
using SplitChunk = Partition (*)(const Surface& surface, std::span<const std::uint32_t> triangles,
                                 Chunk&& chunk);

/// Splits the chunks in parallel, and frees them.
Partition partition_chunks(const Surface& surface, Partition chunks, const MeshEyes& eyes,
                           const BakeSettings& settings, SplitChunk split,
                           const OnTriangles& finished);

/// The triangles of each label as one cluster.
Partition gather_clusters(std::span<const std::uint32_t> triangles, const Labels& labels);

/// Cuts each cluster wherever the exact count of its vertices or triangles would pass the limit.
Partition cut_at_limits(const Surface& surface, const Partition& partition, const CostModel& cost);

}  // namespace backcull
