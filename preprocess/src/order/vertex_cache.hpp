// Ordering the triangles within each cluster for a GPU's vertex cache.
#pragma once

#include "input/surface.hpp"
#include "vertex_reuse.hpp"

namespace backcull {

/// Some clusters of a surface, with their vertices numbered from zero.
struct LocalMesh : NumberedCorners {
  Partition partition;  ///< Its triangles are in the order of the corners.

  std::span<const std::uint32_t> corners_of(std::size_t c) const {
    return std::span(corners).subspan(3 * std::size_t{partition.starts[c]},
                                      3 * partition.cluster(c).size());
  }
};

LocalMesh make_local_mesh(const Surface& surface, const Partition& partition,
                          std::span<const std::uint32_t> clusters);

/// The mesh's clusters in the order of `tour`, each with its triangles reordered within its runs.
LocalMesh order_triangles(const LocalMesh& mesh, std::span<const std::uint16_t> tour);

/// The mean of the models that do not depend on the vertices' numbers, which are settled later.
inline float typical_of(const VerticesShaded& shaded) {
  return static_cast<float>(shaded[0] + shaded[1] + shaded[2]) / 3;
}

}  // namespace backcull
