#include "order/plain_order.hpp"

#include "cache_order.hpp"
#include "support/kd_split.hpp"

#include <algorithm>
#include <numeric>

namespace backcull {
namespace {

/// Cuts the order wherever no vertex is used on both sides.
Partition cut_into_islands(const Surface& surface, std::vector<std::uint32_t> order) {
  std::vector<std::uint32_t> last_use(surface.points.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) {
    for (std::size_t k = 0; k < 3; ++k) last_use[surface.vertex(order[i], k)] = i;
  }
  Partition islands;
  std::uint32_t reach = 0;
  for (std::uint32_t i = 0; i < order.size(); ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      reach = std::max(reach, last_use[surface.vertex(order[i], k)]);
    }
    if (reach == i) islands.starts.push_back(i + 1);
  }
  islands.triangles = std::move(order);
  return islands;
}

}  // namespace

std::vector<std::uint32_t> order_plainly(const Surface& surface) {
  const Partition islands =
      cut_into_islands(surface, cache_order(surface.indices, surface.points.size()));
  std::vector<KdPoint> points(islands.cluster_count());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const glm::vec3& place = surface.corner(islands.cluster(i).front(), 0);
    points[i] = {{place.x, place.y, place.z}, i};
  }
  split_into_cells(points, 4);

  std::vector<std::uint32_t> order;
  order.reserve(islands.triangles.size());
  for (const KdPoint& point : points) {
    order.insert(order.end(), islands.cluster(point.id).begin(), islands.cluster(point.id).end());
  }
  return order;
}

std::vector<std::uint32_t> order_as_given(const Surface& surface) {
  std::vector<std::uint32_t> order(surface.indices.size() / 3);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

}  // namespace backcull
