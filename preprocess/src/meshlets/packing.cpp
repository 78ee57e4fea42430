// Fullness and rejection pull apart: a meshlet that follows like normals has a longer border, and
// runs out of vertices sooner. How hard they pull differs from mesh to mesh, so no one weight suits
// all. Instead a compact packing sets a budget of meshlets, and a search finds the most care for
// rejection that stays within it.

#include "meshlets/packing.hpp"

#include "meshlets/packer.hpp"
#include "meshlets/rebalance.hpp"
#include "meshlets/runs.hpp"
#include "partition/merge.hpp"

#include <cmath>

namespace backcull {
namespace {

/// The merge only makes pieces to pack. With no test to save and dear vertices, it joins triangles
/// just where they are connected and alike.
constexpr float piece_vertex_cost = 2;

constexpr float compact_care = 0.25F;
/// Meshlets allowed for every hundred of the compact packing.
constexpr std::uint32_t budget_percent = 112;
/// The search multiplies or divides by this, and then by its square root, and so on.
constexpr float first_step = 2;
constexpr float first_care = 1;
constexpr int search_steps = 4;

}  // namespace

Partition pack_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                     Chunk&& chunk) {
  CostModel& cost = chunk.cost;
  cost.cluster_cost = cost.border_draw_cost = 0;
  cost.stray_cost = 0;
  cost.triangle_cost = 1;
  cost.vertex_cost = cost.border_vertex_cost = piece_vertex_cost;
  const Labels pieces = merge_patches(chunk);
  const NumberedCorners mesh = number_corners(surface, triangles);

  Packing best = pack_pieces(chunk, mesh, pieces, compact_care);
  const std::uint32_t budget = best.meshlet_count * budget_percent / 100;
  float care = first_care;
  float step = first_step;
  // Without facing there is no rejection to buy.
  for (int i = 0; i < search_steps && surface.has_facing; ++i) {
    Packing packing = pack_pieces(chunk, mesh, pieces, care);
    const bool allowed = packing.meshlet_count <= budget;
    if (allowed && packing.triangles_drawn < best.triangles_drawn) best = std::move(packing);
    care = allowed ? care * step : care / step;
    step = std::sqrt(step);
  }
  return sort_into_runs(chunk, triangles, rebalance(chunk, mesh, std::move(best)));
}

Partition fill_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                     Chunk&& chunk) {
  const Partition whole = gather_clusters(triangles, Labels(triangles.size()));
  return cut_into_runs(chunk, cut_at_limits(surface, whole, chunk.cost));
}

}  // namespace backcull
