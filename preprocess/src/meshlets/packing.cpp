// Fullness and rejection pull apart: a meshlet that follows like normals has a longer border, and
// runs out of vertices sooner. How hard they pull differs from mesh to mesh, so no one weight suits
// all. Instead a compact packing sets a budget of meshlets, and a search finds the most care for
// rejection that stays within it.

#include "meshlets/packing.hpp"

#include "meshlets/packer.hpp"
#include "meshlets/rebalance.hpp"
#include "meshlets/runs.hpp"
#include "partition/merge.hpp"
#include "support/parallel.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace backcull {
namespace {

/// The merge only makes pieces to pack. With no test to save and dear vertices, it joins triangles
/// just where they are connected and alike.
constexpr float piece_vertex_cost = 2;

// The count of meshlets grows about in step with the root of the care, so the search works in that.
constexpr float compact_root = 0.5F;
constexpr float first_root = 1;
/// Beyond this, meshlets would be spent on a flat surface for the size of their boxes alone.
constexpr float greatest_root = 2;
constexpr int search_steps = 4;

// Meshlets for each of the compact packing: the most that are allowed, what the search aims at, and
// what ends it.
constexpr float budget = 1.13F;
constexpr float aimed_at = 1.1F;
constexpr float near_enough = 1.08F;

struct Trial {
  float root;
  float meshlets;
};

/// Where the line through two trials reaches `aim`, as a part of the way from one to the other.
float root_for(float aim, Trial from, Trial to, float least, float most) {
  const float part = (aim - from.meshlets) / std::max(to.meshlets - from.meshlets, 1e-3F);
  return from.root + (to.root - from.root) * std::clamp(part, least, most);
}

Packing search_packings(const Chunk& chunk, const NumberedCorners& mesh, bool has_facing) {
  const Pieces pieces(chunk, mesh, merge_connected(chunk));
  const auto pack = [&](float root) { return pack_pieces(chunk, mesh, pieces, root * root); };
  if (!has_facing) return pack(compact_root);  // There is no rejection to buy.

  // A small mesh has no other chunk to keep a second thread busy.
  Packing best;
  Packing packing;
  for_each_index(2, 1, [&](std::size_t i) {
    (i == 0 ? best : packing) = pack(i == 0 ? compact_root : first_root);
  });
  const Trial compact{compact_root, static_cast<float>(best.meshlet_count)};
  const float most = std::floor(budget * compact.meshlets);
  const float aim = std::min(aimed_at * compact.meshlets, most);
  const float enough = std::max(std::floor(near_enough * compact.meshlets), compact.meshlets + 1);
  Trial within = compact;
  std::optional<Trial> over;
  float root = first_root;
  for (int i = 0; i < search_steps; ++i) {
    if (i != 0) packing = pack(root);
    const Trial trial{root, static_cast<float>(packing.meshlet_count)};
    if (trial.meshlets > most) {
      over = trial;
    } else {
      within = trial;
      if (packing.triangles_drawn < best.triangles_drawn) std::swap(best, packing);
      if (trial.meshlets >= enough || root == greatest_root) break;
    }
    root = over ? root_for(aim, within, *over, 0.25F, 0.9F)
                : std::min(root_for(aim, compact, within, 1.25F, 2.5F), greatest_root);
  }
  return best;
}

}  // namespace

Partition pack_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                     Chunk&& chunk) {
  CostModel& cost = chunk.cost;
  cost.cluster_cost = cost.border_draw_cost = 0;
  cost.stray_cost = 0;
  cost.triangle_cost = 1;
  cost.vertex_cost = cost.border_vertex_cost = piece_vertex_cost;
  const NumberedCorners mesh = number_corners(surface, triangles);
  Packing packing = search_packings(chunk, mesh, surface.has_facing);
  return sort_into_runs(chunk, triangles, rebalance(chunk, mesh, std::move(packing)));
}

Partition fill_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                     Chunk&& chunk) {
  const Partition whole = gather_clusters(triangles, Labels(triangles.size()));
  return cut_into_runs(chunk, cut_at_limits(surface, whole, chunk.cost));
}

}  // namespace backcull
