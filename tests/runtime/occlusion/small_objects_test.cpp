#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

const Mesh& cube() {
  static const Baked baked = bake_finely(box());
  return baked.mesh();
}

ViewOptions with_limit(ViewOptions view, float min_pixels, std::uint32_t width = 1000,
                       std::uint32_t height = 1000) {
  view.min_pixels = min_pixels;
  view.viewport = {width, height};
  return view;
}

std::uint64_t kept(const Mesh& mesh, const ViewOptions& view, const Matrix4& transform = {}) {
  return triangles_in(cull_ranges(mesh, View(view), transform));
}

TEST(SmallObjects, OnlyTrianglesUnderTheLimitAreLost) {
  // Balls of every size from 1 down to 1/128, in a row.
  ModelMesh balls;
  for (int i = 0; i < 8; ++i) {
    const double size = std::ldexp(1, -i);
    balls = merged(balls, transformed(sphere(12), product(translation({2.0 * i, 0, 0}),
                                                          scaling({size, size, size}))));
  }
  const Baked baked = bake_finely(balls, {.max_triangles = 4});
  const Mesh& mesh = baked.mesh();
  Random random(1);
  std::uint64_t dropped = 0;
  for (Shot shot : random_shots(mesh, 40, random, rotation({1, 1, 0}, 1))) {
    shot.view = with_limit(shot.view, static_cast<float>(random.uniform(0.5, 30)),
                           50 + random.below(900), 50 + random.below(900));
    const std::vector<Verdict> verdicts = judge(mesh, shot.view, shot.world_from_object);
    const std::vector<Outline> shapes = outlines(mesh, shot.view, shot.world_from_object);
    for_each_target([&](const char* target) {
      Counters counters;
      const auto ranges = cull_ranges(mesh, View(shot.view), shot.world_from_object, &counters);
      const std::vector<std::uint32_t> lost = lost_triangles(verdicts, ranges);
      double largest = 0;
      for (const std::uint32_t t : lost) {
        Box box = empty_box;
        for (const Vector3& p : shapes[t]) box = merge(box, {p, p});
        for (std::size_t k = 0; k < 2; ++k) {
          largest = std::max(largest, (box.high[k] - box.low[k]) * shot.view.viewport[k]);
        }
      }
      EXPECT_LT(largest, shot.view.min_pixels) << target;
      EXPECT_GE(counters.rejected_by_size, lost.size()) << target;
      dropped += lost.size();
    });
  }
  EXPECT_GT(dropped, 1000U);
}

TEST(SmallObjects, TheLimitIsSharp) {
  // The near face is 2 high at 100 from the eye, in a view 200 high there: 10 of 1000 pixels.
  // Stored boxes are up to 1% larger than their contents.
  for (const Convention& convention : conventions()) {
    for (const double ortho : {0.0, 200.0}) {
      const ViewOptions view = look_at(
          {0, 0, 101}, {}, {.fov = 90, .ortho = ortho, .far = 500, .convention = convention});
      EXPECT_GT(kept(cube(), with_limit(view, 9.99F)), 0U);
      EXPECT_EQ(kept(cube(), with_limit(view, 10.2F)), 0U);
    }
  }
}

TEST(SmallObjects, AThinThingStaysIfItIsLongEitherWay) {
  const ViewOptions view = look_at({0, 0, 101}, {}, {.fov = 90});
  EXPECT_GT(kept(cube(), with_limit(view, 5), scaling({1, 0.01, 0.01})), 0U);
  EXPECT_GT(kept(cube(), with_limit(view, 5), scaling({0.01, 1, 0.01})), 0U);
  EXPECT_EQ(kept(cube(), with_limit(view, 5), scaling({0.01, 0.01, 1})), 0U);
  EXPECT_EQ(kept(cube(), with_limit(view, 5, 100, 1000), scaling({1, 0.01, 0.01})), 0U);
}

TEST(SmallObjects, ALargeObjectKeepsItsTinyClusters) {
  const Baked baked = bake_finely(sphere(32), {.max_triangles = 2});
  const ViewOptions view = look_at({0, 0, 4});
  // It is 45 pixels across, and its triangles are 2 or less.
  EXPECT_EQ(kept(baked.mesh(), with_limit(view, 3, 100, 100)), kept(baked.mesh(), view));
}

TEST(SmallObjects, NothingIsDroppedWithoutALimitAndAViewport) {
  const ViewOptions view = look_at({0, 0, 1e5});
  EXPECT_EQ(kept(cube(), with_limit(view, 1)), 0U);
  for (const ViewOptions& off :
       {with_limit(view, 0), with_limit(view, -1), with_limit(view, 1, 0, 0),
        with_limit(view, 1, 1000, 0), with_limit(view, std::numeric_limits<float>::quiet_NaN())}) {
    EXPECT_EQ(kept(cube(), off), kept(cube(), view));
  }
}

TEST(SmallObjects, ADeformingMeshAndOneAroundTheEyeStay) {
  ModelMesh mesh = box();
  mesh.deforming = true;
  EXPECT_EQ(kept(bake_finely(mesh).mesh(), with_limit(look_at({0, 0, 1e5}), 1)), 12U);
  ViewOptions inside = look_at({0, 0, 0}, {0, 0, 1});
  inside.cull_face = Face::front;
  EXPECT_EQ(kept(cube(), with_limit(inside, 100)), kept(cube(), inside));
}

}  // namespace
}  // namespace backcull::test
