#include "scene/spatial_order.hpp"

#include "scene/scene_state.hpp"

#include <algorithm>
#include <bit>

namespace backcull {
namespace {

void sort_spatially(std::span<PlacedPoint> points) {
  if (points.size() <= SceneNode::width) return;
  Box box = empty_box;
  for (const PlacedPoint& point : points) box = merge(box, {point.position, point.position});
  std::size_t axis = 0;
  for (std::size_t k = 1; k < 3; ++k) {
    if (box.high[k] - box.low[k] > box.high[axis] - box.low[axis]) axis = k;
  }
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
