// A compact piece of a mesh, small enough for 16-bit triangle numbers, ready to be partitioned.
#pragma once

#include "input/settings.hpp"
#include "input/surface.hpp"
#include "partition/cost.hpp"

namespace backcull {

struct Chunk {
  static constexpr std::uint16_t none = 0xFFFF;

  CostModel cost;
  std::vector<Patch> patches;  ///< One per triangle.
  /// The triangle that shares both vertices of each edge, or `none`. Triangles that meet only in
  /// space, as across a seam, have no vertex work to save, and are found as similar patches.
  std::vector<std::array<std::uint16_t, 3>> neighbours;
  /// The eyes that each triangle is drawn for; empty without baked visibility.
  std::vector<EyeSet> drawn_from;
  std::vector<Flex> flexes;  ///< One per triangle of a mesh with poses.
};

/// A cluster's number for each triangle of a chunk. Numbers are below the count of triangles.
using Labels = std::vector<std::uint16_t>;

/// Cuts the surface by position into chunks, given as the "clusters" of the result.
Partition split_into_chunks(const Surface& surface);

/// The same for triangles that are to stay in the given order.
Partition split_into_runs(std::vector<std::uint32_t> order);

Chunk make_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                 const MeshEyes& eyes, const BakeSettings& settings);

}  // namespace backcull
