#include "order/frame_cost.hpp"

#include "cache_order.hpp"
#include "order/vertex_cache.hpp"
#include "sections/vertex_fetch.hpp"

#include <algorithm>
#include <utility>

namespace backcull {
namespace {

/// No order shades fewer vertices for a triangle of a mesh that has half as many vertices.
constexpr double fewest_per_triangle = 0.66;

/// The expected vertices are right to about 2%, and a mesh must gain more than that.
constexpr double sure_gain = 0.98;

/// From among its parts, the frustum keeps this much more of a mesh in plain order.
constexpr double loose_boxes = 1.15;

/// Less than plain order would shade, and far quicker to find.
double fewest_vertices(const Surface& surface) {
  const double vertices = surface.vertex_count;
  const double triangles = std::min<double>(surface.triangle_count(), 2 * vertices);
  // A mesh that fits a cache is shaded once.
  return vertices <= 64 ? vertices : std::max(vertices, fewest_per_triangle * triangles);
}

double plain_vertices(const Surface& surface) {
  const std::size_t count = surface.points.size();
  return typical_of(VertexReuse(count).draw(
      reorder_triangles(surface.indices, cache_order(surface.indices, count))));
}

double cost_of(const ExpectedFrame& frame, const Prices& prices) {
  return prices.triangle * frame.triangles + prices.vertex * frame.vertices +
         prices.draw * frame.draws;
}

}  // namespace

ExpectedFrame expect_frame(const Surface& surface, const OrderedClusters& ordered,
                           const MeshEyes& eyes) {
  ExpectedFrame frame;
  EyeSet before = ~EyeSet{};
  for (std::size_t c = 0; c < ordered.bounds.size(); ++c) {
    const EyeSet culled =
        culled_from(surface, ordered.bounds[c], ordered.partition.cluster(c), eyes);
    const double starts = share_of(std::exchange(before, culled) & ~culled);
    const double drawn = 1 - share_of(culled);
    frame.draws += starts;
    frame.triangles += drawn * static_cast<double>(ordered.partition.cluster(c).size());
    if (ordered.shaded.empty()) continue;
    const auto [going_on, afresh] = ordered.shaded[c];
    frame.vertices += (drawn - starts) * going_on + starts * afresh;
  }
  return frame;
}

bool beats_plain_order(const ExpectedFrame& frame, const Surface& surface, const Prices& prices,
                       bool seen_whole) {
  const double handicap = seen_whole ? 1 : loose_boxes;
  const auto beats = [&](double vertices) {
    const ExpectedFrame plain{handicap * surface.triangle_count(), handicap * vertices, 1};
    return frame.vertices < sure_gain * plain.vertices &&
           cost_of(frame, prices) < cost_of(plain, prices);
  };
  return beats(fewest_vertices(surface)) || beats(plain_vertices(surface));
}

}  // namespace backcull
