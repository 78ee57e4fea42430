// Dividing each meshlet into runs of triangles that face alike, for a shader to cull one by one.
#pragma once

#include "partition/chunk.hpp"

namespace backcull {

/// The chunk's `triangles` of each label as one meshlet, sorted by run.
Partition sort_into_runs(const Chunk& chunk, std::span<const std::uint32_t> triangles,
                         const Labels& labels);

/// Finds the runs of meshlets that have the chunk's triangles in order, and moves none of those.
Partition cut_into_runs(const Chunk& chunk, Partition meshlets);

}  // namespace backcull
