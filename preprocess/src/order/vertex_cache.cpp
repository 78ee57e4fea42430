#include "order/vertex_cache.hpp"

#include "maths/whole_numbers.hpp"

#include <algorithm>
#include <utility>

namespace backcull {
namespace {

/// The smallest cache that GPUs are thought to have. What suits it suits the larger ones.
constexpr std::uint32_t cache_size = 14;

// A triangle's score is the sum of its vertices' scores (after Forsyth, "Linear-Speed Vertex Cache
// Optimisation"). Unlike meshoptimizer's, the cache here goes on from one cluster to the next.
constexpr std::int16_t in_cache = 100;
constexpr std::int16_t seen_before = 15;
/// By the triangles that a vertex still has to come: finishing it frees its place.
constexpr std::array nearly_done{0, 140, 85, 40, 20, 10, 0};
/// Vertices of the next run are left late, so that it finds them in the cache.
constexpr int needed_next = -20;

/// Triangles stay in their run, which is a whole cluster unless that is a meshlet.
class TriangleOrder {
 public:
  explicit TriangleOrder(const LocalMesh& mesh) : mesh_(mesh), vertices_(mesh.vertex_count + 1) {
    cache_.fill(mesh.vertex_count);
    result_.partition.triangles.reserve(mesh.partition.triangles.size());
    result_.corners.reserve(mesh.corners.size());
    result_.vertex_count = mesh.vertex_count;
  }

  void add_run(Range run, Range next) {
    const std::span<const std::uint32_t> corners = corners_in(run);
    ++run_;
    for (const std::uint32_t v : corners_in(next)) vertices_[v].needed_after = run_;
    list_uses(corners);
    for (std::size_t left = run.triangle_count; left > 0; --left) {
      const std::size_t t = take_best();
      result_.partition.triangles.push_back(mesh_.partition.triangles[run.first_triangle + t]);
      for (const std::uint32_t v : corners.subspan(3 * t, 3)) use(v);
    }
  }

  LocalMesh take() { return std::move(result_); }

 private:
  static constexpr std::uint16_t none = 0xFFFF;
  /// So low that no later change brings a triangle back.
  static constexpr std::int16_t taken = -10000;

  struct Vertex {
    std::uint16_t to_come = 0;          ///< Corners in this run.
    std::uint16_t last_corner = none;   ///< The head of their list.
    std::uint16_t needed_after = none;  ///< The latest run whose successor uses it.
    std::int16_t cached = 0;            ///< What the cache adds to its score.
    std::int16_t score = 0;
  };

  std::span<const std::uint32_t> corners_in(Range run) const {
    return std::span(mesh_.corners)
        .subspan(3 * std::size_t{run.first_triangle}, 3 * std::size_t{run.triangle_count});
  }

  std::int16_t score_of(const Vertex& vertex) const {
    const int later = vertex.needed_after == run_ ? 1 : 0;
    const auto to_come = std::min<std::size_t>(vertex.to_come + later, nearly_done.size() - 1);
    return static_cast<std::int16_t>(vertex.cached + nearly_done[to_come] + later * needed_next);
  }

  void list_uses(std::span<const std::uint32_t> corners) {
    corner_before_.resize(corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i) {
      Vertex& vertex = vertices_[corners[i]];
      corner_before_[i] = vertex.to_come++ == 0 ? none : vertex.last_corner;
      vertex.last_corner = static_cast<std::uint16_t>(i);
    }
    scores_.assign(round_up(corners.size() / 3, 8), taken);
    for (std::size_t t = 0; t < corners.size() / 3; ++t) {
      int sum = 0;
      for (const std::uint32_t v : corners.subspan(3 * t, 3)) {
        sum += vertices_[v].score = score_of(vertices_[v]);
      }
      scores_[t] = static_cast<std::int16_t>(sum);
    }
  }

  std::size_t take_best() {
    std::int16_t best = taken;
    for (const std::int16_t score : scores_) best = std::max(best, score);
    const auto chosen = std::ranges::find(scores_, best);
    *chosen = taken;
    return static_cast<std::size_t>(chosen - scores_.begin());
  }

  void use(std::uint32_t v) {
    result_.corners.push_back(v);
    Vertex& vertex = vertices_[v];
    --vertex.to_come;
    if (vertex.cached != in_cache) {
      Vertex& oldest = vertices_[std::exchange(cache_[clock_++ % cache_size], v)];
      oldest.cached = seen_before;
      rescore(oldest);
      vertex.cached = in_cache;
    }
    rescore(vertex);
  }

  void rescore(Vertex& vertex) {
    if (vertex.to_come == 0) return;
    const int before = std::exchange(vertex.score, score_of(vertex));
    if (vertex.score == before) return;
    for (std::uint16_t i = vertex.last_corner; i != none; i = corner_before_[i]) {
      scores_[i / 3] = static_cast<std::int16_t>(scores_[i / 3] + vertex.score - before);
    }
  }

  const LocalMesh& mesh_;
  std::vector<Vertex> vertices_;  ///< With one more, which fills the cache at first.
  std::array<std::uint32_t, cache_size> cache_{};
  std::uint32_t clock_ = 0;
  std::uint16_t run_ = 0;
  std::vector<std::uint16_t> corner_before_;  ///< On the same vertex.
  std::vector<std::int16_t> scores_;          ///< Of the run's triangles.
  LocalMesh result_;
};

}  // namespace

LocalMesh make_local_mesh(const Surface& surface, const Partition& partition,
                          std::span<const std::uint32_t> clusters) {
  Partition part;
  for (const std::uint32_t c : clusters) {
    part.triangles.insert(part.triangles.end(), partition.cluster(c).begin(),
                          partition.cluster(c).end());
    part.close_cluster();
    if (!partition.runs.empty()) part.runs.push_back(partition.runs[c]);
  }
  return {number_corners(surface, part.triangles), std::move(part)};
}

LocalMesh order_triangles(const LocalMesh& mesh, std::span<const std::uint16_t> tour) {
  const Partition& given = mesh.partition;
  std::vector<Range> runs;
  for (const std::uint16_t c : tour) {
    std::uint32_t first = given.starts[c];
    for (const std::uint16_t size : given.runs_of(c)) {
      if (size != 0) runs.push_back({std::exchange(first, first + size), size});
    }
  }
  TriangleOrder order(mesh);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    order.add_run(runs[i], i + 1 < runs.size() ? runs[i + 1] : Range{});
  }
  LocalMesh ordered = order.take();
  Partition& result = ordered.partition;
  for (const std::uint16_t c : tour) {
    result.starts.push_back(result.starts.back() + given.starts[c + 1] - given.starts[c]);
    if (!given.runs.empty()) result.runs.push_back(given.runs[c]);
  }
  return ordered;
}

}  // namespace backcull
