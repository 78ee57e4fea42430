#include "scene/spatial_order.hpp"

#include "scene/scene_tree.hpp"

#include <algorithm>
#include <bit>

namespace backcull {
namespace {

/// The box stays in registers, which merge() manages only where its loop is unrolled.
std::size_t longest_axis(std::span<const PlacedPoint> points) {
  Vector3 low = points[0].position;
  Vector3 high = low;
  for (const PlacedPoint& point : points) {
    const auto [x, y, z] = point.position;
    low = {std::min(low[0], x), std::min(low[1], y), std::min(low[2], z)};
    high = {std::max(high[0], x), std::max(high[1], y), std::max(high[2], z)};
  }
  const Vector3 sizes{high[0] - low[0], high[1] - low[1], high[2] - low[2]};
  return static_cast<std::size_t>(std::ranges::max_element(sizes) - sizes.begin());
}

void sort_spatially(std::span<PlacedPoint> points) {
  if (points.size() <= SceneNode::width) return;
  const std::size_t axis = longest_axis(points);
  const std::size_t half = std::bit_floor(points.size() - 1);
  std::nth_element(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(half), points.end(),
                   [&](const PlacedPoint& a, const PlacedPoint& b) {
                     return a.position[axis] < b.position[axis];
                   });
  sort_spatially(points.first(half));
  sort_spatially(points.subspan(half));
}

}  // namespace

std::vector<PlacedPoint> spatial_order(std::span<const Placement> placements) {
  std::vector<PlacedPoint> points(placements.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const Placed placed = place(*placements[i].mesh, placements[i].world_from_object);
    const Affine& m = placed.world_from_mesh;
    points[i] = {placed.cullable ? Vector3{m[0][3], m[1][3], m[2][3]} : Vector3{}, i};
  }
  sort_spatially(points);
  return points;
}

}  // namespace backcull
