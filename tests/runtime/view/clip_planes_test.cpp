#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

const Mesh& fine_knot() {
  static const Baked baked = bake_finely(torus_knot(128), {.max_triangles = 6});
  return baked.mesh();
}

TEST(ClipPlanes, UpToSixteenLoseNothingAndRejectMostOfWhatIsOutside) {
  Random random(1);
  const Matrix4 transform = product(rotation({3, 1, 2}, 2), scaling({1, -2, 0.5}));
  std::vector<Shot> shots = random_shots(fine_knot(), 64, random, transform);
  std::vector<std::vector<Plane>> planes(shots.size());
  for (std::size_t i = 0; i < shots.size(); ++i) {
    while (planes[i].size() <= i % View::max_clip_planes) {
      // Of any length, through a vertex, and with the origin inside.
      const float* p =
          &fine_knot().positions[3 * std::size_t{random.below(fine_knot().vertex_count)}];
      const Vector3 point = transform_point(transform, {p[0], p[1], p[2]});
      const Vector3 n = random.direction();
      const double scale = std::copysign(std::pow(10, random.uniform(-20, 20)), -dot(n, point));
      planes[i].push_back({scale * n[0], scale * n[1], scale * n[2], -scale * dot(n, point)});
    }
    shots[i].view.clip_planes = planes[i];
    EXPECT_EQ(View(shots[i].view).dropped_clip_planes(), 0U);
  }
  const Survey result = survey(fine_knot(), shots);
  EXPECT_EQ(result.first_loss, "");
  EXPECT_GT(result.visible, 2000U);
  EXPECT_GT(result.clusters.rejected, 0.8);
}

TEST(ClipPlanes, EachOfSixteenCountsEvenWithoutTheFrustumTest) {
  ViewOptions view = look_at({0, 0, 9});
  view.tests = {.frustum = false, .backface = false};
  const auto kept_with = [&](std::size_t slot) {
    std::vector<Plane> planes(View::max_clip_planes + 1, Plane{0, 0, 1, 9});
    planes[slot] = {1, 0, 0, 0};
    view.clip_planes = planes;
    const View copied(view);
    EXPECT_EQ(copied.dropped_clip_planes(), 1U);
    planes.assign(planes.size(), Plane{0, 0, 0, -1});
    return triangles_in(cull_ranges(fine_knot(), copied));
  };
  for (std::size_t slot = 0; slot < View::max_clip_planes; ++slot) {
    EXPECT_NEAR(static_cast<double>(kept_with(slot)) / fine_knot().triangle_count, 0.53, 0.08)
        << slot;
  }
  EXPECT_EQ(kept_with(View::max_clip_planes), fine_knot().triangle_count);
}

TEST(ClipPlanes, GeometryLyingInOneStays) {
  const Baked floor = bake_finely(grid(8));
  for (const Plane& plane : {Plane{0, 0, 1, 0}, Plane{0, 0, -1, 0}, Plane{0, 0, 0, 0}}) {
    ViewOptions view = look_at({0, 0, 9});
    view.clip_planes = {&plane, 1};
    EXPECT_EQ(triangles_in(cull_ranges(floor.mesh(), View(view))), floor.mesh().triangle_count);
  }
}

}  // namespace
}  // namespace backcull::test
