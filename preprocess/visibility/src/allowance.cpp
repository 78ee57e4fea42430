#include "allowance.hpp"

#include "failure.hpp"
#include "pvs_section.hpp"
#include "world.hpp"

#include <algorithm>

namespace backcull::visibility {
namespace {

constexpr double bytes_per_triangle = 1.49;
constexpr double fewest_bytes = 4096;
constexpr double most_cells = 1024;
constexpr double triangles_per_cell = 4;  ///< At least.
/// Clusters are seldom larger than this on average, or smaller than the second.
constexpr double large_cluster = 33;
constexpr double small_cluster = 8;
constexpr std::uint64_t most_pairs = 1 << 27;

constexpr double rays_per_triangle = 1800;
constexpr double fewest_rays = 20e6;
/// Beyond this many triangles, the rays grow only as their root.
constexpr double large_model = 250'000;

void check_size(double placed, const BakeOptions& options) {
  const double cluster = options.max_triangles == 0
                             ? small_cluster
                             : std::min<double>(options.max_triangles, small_cluster);
  const auto clusters = static_cast<std::uint64_t>(placed / cluster);
  if (clusters * fewest_cells <= most_pairs) return;
  throw Failure(
      ErrorCode::invalid_argument,
      "too large for baked visibility: its " + std::to_string(static_cast<std::uint64_t>(placed)) +
          " placed triangles may make " + std::to_string(clusters) + " clusters, it needs " +
          std::to_string(fewest_cells) + " cells, and the limit of cells times clusters is " +
          std::to_string(most_pairs) + "; bake it in parts");
}

}  // namespace

Allowance allowance_for(const VisibilityInput& input, double effort) {
  double stored = 0;
  for (const PlacedMesh& placed : input.meshes) stored += placed.mesh.triangle_count;
  double placed = 0;
  for (const ModelInstance& instance : input.instances) {
    if (is_still(instance, input)) placed += input.meshes[instance.mesh].mesh.triangle_count;
  }
  check_size(placed, input.options);

  // Each copy of a mesh needs bits and rays of its own.
  const double bytes = std::max(bytes_per_triangle * std::max(stored, placed / 4), fewest_bytes);
  const double triangles = std::max(std::min(stored, placed), placed / 2);
  const double rays = rays_per_triangle * std::min(triangles, std::sqrt(triangles * large_model));
  const double cell_bytes =
      packed_part * placed / large_cluster / 8 + sizeof(layout::CellSplit) + 2;
  const double cells = std::min({bytes / cell_bytes, most_cells, placed / triangles_per_cell,
                                 most_pairs * small_cluster / (placed + 1)});
  return {static_cast<std::size_t>(bytes),
          placed == 0 ? 0 : std::max(static_cast<std::size_t>(cells), fewest_cells),
          effort * std::max(rays, fewest_rays),
          static_cast<std::size_t>(std::clamp(64 * std::sqrt(effort), 8.0, 256.0))};
}

}  // namespace backcull::visibility
