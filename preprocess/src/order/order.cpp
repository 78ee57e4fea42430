#include "order/order.hpp"

#include "order/tour.hpp"
#include "order/vertex_cache.hpp"
#include "pose/pose_steering.hpp"
#include "support/parallel.hpp"
#include "support/weights.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace backcull {
namespace {

/// Shared vertices beyond this many earn no more: a vertex cache would not keep them.
constexpr int rewarded_vertices = 24;

std::vector<Stop> stops_for(const OrderInput& input, std::span<const std::uint32_t> clusters,
                            float width) {
  const std::span<const Bounds> bounds = input.bounds;
  Extent centres;
  for (const std::uint32_t c : clusters) centres.add(bounds[c].origin);
  const float unit = width / std::max(2 * glm::length(centres.half()), 1e-9F);
  std::vector<Stop> stops(clusters.size());
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const Bounds& cluster = bounds[clusters[i]];
    stops[i].culled_from =
        culled_from(input.surface, cluster, input.partition.cluster(clusters[i]), input.eyes);
    for (int k = 0; k < 3; ++k) {
      stops[i].place[k] = static_cast<std::int16_t>((cluster.origin[k] - centres.low[k]) * unit);
    }
  }
  return stops;
}

void keep_if_better(Sharers& sharers, Sharer sharer) {
  Sharer& least = *std::ranges::min_element(sharers, {}, &Sharer::reward);
  if (sharer.reward > least.reward) least = sharer;
}

/// Brings clusters closer by `reward` for each vertex that they share.
std::vector<Sharers> reward_sharing(const LocalMesh& mesh, std::span<const Stop> stops,
                                    float reward, Distances& distances) {
  constexpr std::uint16_t unused = 0xFFFF;
  std::vector<std::array<std::uint16_t, 4>> users(mesh.vertex_count,
                                                  {unused, unused, unused, unused});
  const auto count = static_cast<std::uint16_t>(mesh.partition.cluster_count());
  std::vector<Sharers> sharers(count);
  std::vector<std::uint16_t> others;
  std::vector<int> shared(count);
  for (std::uint16_t c = 0; c < count; ++c) {
    if (share_of(stops[c].culled_from) == 1) continue;  // It is never drawn.
    for (const std::uint32_t vertex : mesh.corners_of(c)) {
      auto& latest = users[vertex];
      if (latest[0] == c) continue;
      for (const std::uint16_t other : latest) {
        if (other == unused) break;
        if (shared[other]++ == 0) others.push_back(other);
      }
      latest = {c, latest[0], latest[1], latest[2]};
    }
    for (const std::uint16_t other : others) {
      const int vertices = std::min(std::exchange(shared[other], 0), rewarded_vertices);
      const auto sum = static_cast<std::int16_t>(std::ceil(reward * static_cast<float>(vertices)));
      distances(other, c) = distances(c, other) -= sum;
      keep_if_better(sharers[c], {other, sum});
      keep_if_better(sharers[other], {c, sum});
    }
    others.clear();
  }
  return sharers;
}

/// A draw starts at half of the places where one cluster is culled and the next is not, or the
/// reverse. So the distances, which count such eyes, are costs in this unit.
std::vector<std::uint16_t> tour_group(const OrderInput& input, const LocalMesh& mesh,
                                      std::span<const std::uint32_t> clusters) {
  const float unit =
      (input.prices.draw + weights::restart * input.prices.vertex) / (2 * sample_count);
  const float vertex = input.prices.vertex / unit;
  const float reward = weights::tour_shared * vertex;
  const std::vector<Stop> stops = stops_for(input, clusters, weights::tour_distance * vertex);
  Distances distances(stops, static_cast<std::int16_t>(std::ceil(reward * rewarded_vertices)));
  const std::vector<Sharers> sharers = reward_sharing(mesh, stops, reward, distances);
  return find_tour(distances, sharers);
}

/// A new draw loses what the first cluster would have found in the cache, and the later ones about
/// half as much again.
void count_shaded(const LocalMesh& mesh, std::span<Shaded> shaded) {
  VertexReuse reuse(mesh.vertex_count);
  std::vector<std::uint32_t> last_user(mesh.vertex_count, ~0U);
  for (std::uint32_t c = 0; c < shaded.size(); ++c) {
    float own = 0;
    for (const std::uint32_t v : mesh.corners_of(c)) {
      own += std::exchange(last_user[v], c) != c ? 1.0F : 0.0F;
    }
    const float going_on = typical_of(reuse.go_on(mesh.corners_of(c)));
    shaded[c] = {going_on, going_on + 1.5F * std::max(own - going_on, 0.0F)};
  }
}

/// Reorders `clusters`, which are those of one group, and returns their triangles in drawing order.
Partition order_group(const OrderInput& input, std::span<std::uint32_t> clusters,
                      std::span<Shaded> shaded) {
  std::ranges::sort(clusters);
  const LocalMesh mesh = make_local_mesh(input.surface, input.partition, clusters);
  const std::vector<std::uint16_t> tour = tour_group(input, mesh, clusters);

  const std::vector<std::uint32_t> sorted(clusters.begin(), clusters.end());
  for (std::size_t i = 0; i < tour.size(); ++i) clusters[i] = sorted[tour[i]];
  LocalMesh ordered = order_triangles(mesh, tour);
  // Meshlets are not drawn through a vertex cache.
  if (ordered.partition.runs.empty()) count_shaded(ordered, shaded);
  return std::move(ordered.partition);
}

}  // namespace

OrderedClusters order_clusters(const OrderInput& input, const Hierarchy& hierarchy,
                               const OnTriangles& finished) {
  const std::vector<const TreeNode*> groups = list_groups(hierarchy.root);
  std::vector<std::uint32_t> clusters = hierarchy.clusters;
  std::vector<Shaded> shaded(clusters.size());
  std::vector<Partition> parts(groups.size());
  for_each_index(groups.size(), 1, [&](std::size_t g) {
    const std::size_t first = groups[g]->first;
    const std::size_t count = groups[g]->end - first;
    parts[g] = order_group(input, std::span(clusters).subspan(first, count),
                           std::span(shaded).subspan(first, count));
    finished(parts[g].triangles.size());
  });

  OrderedClusters ordered{.partition = concatenate(parts), .shaded = std::move(shaded)};
  parts.clear();
  ordered.bounds.reserve(clusters.size());
  for (const std::uint32_t c : clusters) ordered.bounds.push_back(input.bounds[c]);
  return ordered;
}

EyeSet culled_from(const Surface& surface, const Bounds& cluster,
                   std::span<const std::uint32_t> triangles, const MeshEyes& eyes) {
  EyeSet culled = surface.has_facing ? ~EyeSet{} : EyeSet{};
  if (!cluster.planes.empty()) {
    if (surface.poses != nullptr) return surface.poses->culled_from(cluster, triangles);
    culled = eyes_behind(eyes, cluster.planes.low, cluster.planes.high, cluster.origin);
  }
  if (surface.seen_from.empty()) return culled;
  EyeSet seen{};
  for (const std::uint32_t t : triangles) seen = seen | surface.seen_from[t];
  return culled | ~seen;
}

}  // namespace backcull
