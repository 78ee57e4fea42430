#include "sections/masks.hpp"

#include "failure.hpp"
#include "layout/normal_class.hpp"
#include "maths/face_normal.hpp"
#include "support/parallel.hpp"

namespace backcull {

std::vector<std::uint16_t> compute_masks(const Mesh& mesh, std::span<const float> positions,
                                         std::span<const std::uint32_t> indices) {
  const std::vector<Cluster> clusters = value_or_throw(list_clusters(mesh));
  const auto corner = [&](std::size_t i) { return &positions[3 * std::size_t{indices[i]}]; };
  const std::size_t second = mesh.winding == Winding::ccw ? 1 : 2;
  std::vector<std::uint16_t> masks(indices.size() / 3);
  for_each_index(clusters.size(), cluster_grain(clusters.size(), masks.size()), [&](std::size_t c) {
    const Cluster& cluster = clusters[c];
    const std::size_t first = cluster.range.first_triangle;
    for (std::size_t t = first; t < first + cluster.range.triangle_count; ++t) {
      const Vector3 normal =
          face_normal(corner(3 * t), corner(3 * t + second), corner(3 * t + 3 - second));
      masks[t] = mask_code(normal, corner(3 * t), cluster.box, mesh.mask_grid);
    }
  });
  return masks;
}

}  // namespace backcull
