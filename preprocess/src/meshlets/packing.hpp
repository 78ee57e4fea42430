// The partition of the meshlet preset: clusters as full as their limits allow.
#pragma once

#include "partition/partition.hpp"

namespace backcull {

/// The SplitChunk of that preset.
Partition pack_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                     Chunk&& chunk);

/// The same for triangles that keep their order: each meshlet takes the next ones until it is full.
Partition fill_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                     Chunk&& chunk);

}  // namespace backcull
