// The P(C) cost merge: join clusters while T(A ∪ B) < T(A) + T(B). It is from Johannsen and Carter,
// "Clustered Backface Culling" (1998).
#pragma once

#include "partition/partition.hpp"

namespace backcull {

/// Starts from single triangles. Vertex counts are estimates, so a cluster may end a little over
/// the limit on vertices.
Labels merge_patches(const Chunk& chunk);

/// The same, but only across shared edges.
Labels merge_connected(const Chunk& chunk);

/// The SplitChunk of the ranges preset: merge_patches(), held to the limit on vertices exactly.
Partition merge_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                      Chunk&& chunk);

/// The SplitChunk for triangles that keep their order: only consecutive ones merge.
Partition cut_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                    Chunk&& chunk);

}  // namespace backcull
