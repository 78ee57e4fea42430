// Two eyes that are close enough to share one frustum, and two that are not.
#include "support/poses/rigs.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"
#include "union/fixture.hpp"

#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace backcull::test::union_test {
namespace {

TEST(Union, AStereoPairLosesNothingForEitherEyeAndKeepsLittleMore) {
  Random random(2);
  std::size_t hulls = 0;
  std::size_t kept = 0;
  std::size_t needed = 0;
  for (int i = 0; i < 60; ++i) {
    const Matrix4 place = product(translation({i % 4 == 0 ? 35000.0 : 0, 0, 0}), tilt());
    const Vector3 eye = transform_point(place, random.point_in({{-2, -2, -2}, {2, 2, 2}}));
    const Vector3 target = transform_point(place, random.point_in(knot().box));
    Lens lens = random_lens(random, 1);
    lens.ortho = 0;
    if (i % 5 == 0) lens.near = 1;
    const Plane cut{0, 1, 0, 0.2};
    ViewOptions left = look_at(eye, target, lens);
    left.cull_face = i % 7 == 0 ? Face::front : Face::back;
    left.clamp_near = i % 10 == 0;
    left.clamp_far = i % 9 == 0;
    if (i % 6 == 0) left.clip_planes = {&cut, 1};
    const ViewOptions right = other_eye(left, eye, target, random.uniform(-0.1, 0.1), random);
    const std::array<View, 2> eyes{View(left), View(right)};
    const View both = View::union_of(eyes);
    hulls += both.state().plane_count != 0 ? 1 : 0;
    const std::array verdicts{judge(knot(), left, place), judge(knot(), right, place)};
    for_each_target([&](const char* name) {
      const std::vector<Range> ranges = cull_ranges(knot(), both, place);
      for (const auto& own : verdicts)
        ASSERT_TRUE(lost_triangles(own, ranges).empty()) << name << i;
      std::vector<std::uint16_t> indices(max_indices(knot()));
      EXPECT_EQ(cull_indices(knot(), both, place, indices).count, 3 * triangles_in(ranges));
      kept += triangles_in(ranges);
      needed += count_of(each_in_turn(knot(), eyes, place));
    });
  }
  EXPECT_GT(hulls, 40U);
  EXPECT_LT(kept, needed + needed / 25);
}

TEST(Union, AStereoPairLosesNothingOfAPosedMesh) {
  const Baked baked = bake_finely(with_targets(with_skin(sphere(12), 6, 2), 2));
  Random random(6);
  std::size_t kept = 0;
  std::size_t needed = 0;
  for (int i = 0; i < 12; ++i) {
    const Posture posture = random_posture(baked.mesh(), random, 0.05);
    const Pose pose = posed(baked.mesh(), posture);
    const Scene scene = *Scene::create(std::array{Placement{&pose.mesh(), tilt()}});
    const Vector3 d = random.direction();
    const Vector3 eye{3 * d[0], 3 * d[1], 3 * d[2]};
    const ViewOptions left = look_at(eye, {}, {.fov = i % 2 == 0 ? 60.0 : 25.0});
    const std::array options{left, other_eye(left, eye, {}, i % 2 == 0 ? 0.3 : 0.1, random)};
    const std::array<View, 2> eyes{View(options[0]), View(options[1])};
    const std::vector<Point> points = skinned_points(baked.mesh(), posture);
    for_each_target([&](const char* target) {
      const std::vector<Range> ranges = cull_ranges(pose.mesh(), View::union_of(eyes), tilt());
      EXPECT_EQ(kept_by(scene, View::union_of(eyes))[0],
                covered(ranges, baked.mesh().triangle_count));
      for (const ViewOptions& own : options) {
        const std::vector<Verdict> verdicts = judge_points(baked.mesh(), points, own, tilt());
        ASSERT_TRUE(lost_triangles(verdicts, ranges).empty()) << target << " " << i;
      }
      kept += triangles_in(ranges);
      needed += count_of(each_in_turn(pose.mesh(), eyes, tilt()));
    });
  }
  EXPECT_LT(kept, needed + needed / 25);
}

TEST(Union, TheHullOfAPairHoldsEveryCornerOfBothFrusta) {
  Random random(3);
  std::size_t corners = 0;
  for (int i = 0; i < 2000; ++i) {
    const double reach = std::pow(10, random.uniform(0, 7));
    const Vector3 eye = random.point_in({{-reach, -reach, -reach}, {reach, reach, reach}});
    const Vector3 target = minus(eye, random.direction());
    Lens lens = random_lens(random, 100);
    lens.ortho = 0;
    const ViewOptions left = look_at(eye, target, lens);
    const std::array<View, 2> eyes{View(left), View(other_eye(left, eye, target, 0.06, random))};
    const detail::ViewState hull = View::union_of(eyes).state();
    for (std::size_t c = 0; c < 16; ++c) {
      // Where three planes meet, with a w of 0 for a far plane at infinity.
      const auto& planes = eyes[c / 8].state().planes;
      const std::array three{planes[c % 2], planes[2 + c / 2 % 2], planes[4 + c / 4 % 2]};
      std::array<long double, 4> point{};
      for (std::size_t k = 0; k < 4; ++k) {
        const auto at = [&](std::size_t row, std::size_t n) -> long double {
          return three[row][(k + 1 + n % 3) % 4];
        };
        for (std::size_t n = 0; n < 3; ++n) {
          point[k] += at(0, n) * (at(1, n + 1) * at(2, n + 2) - at(1, n + 2) * at(2, n + 1));
        }
        if (k % 2 == 1) point[k] = -point[k];
      }
      const auto height = [&](const Plane& p) {
        return p[0] * point[0] + p[1] * point[1] + p[2] * point[2] + p[3] * point[3];
      };
      const long double sign = height(planes[1 - c % 2]) > 0 ? 1 : -1;
      for (const Plane& plane : std::span(hull.planes).first(hull.plane_count)) {
        ASSERT_GE(sign * height(plane), 0) << i << " " << c;
      }
      corners += hull.plane_count != 0 ? 1 : 0;
    }
  }
  EXPECT_GT(corners, 20000U);
}

TEST(Union, ParallelViewsThatAreFarApartKeepNothingBetweenThem) {
  const Baked floor = bake_finely(grid(24), {.max_triangles = 2});
  const std::array<View, 2> views{View(look_at({-0.7, 0, 0.3}, {-0.7, 0, 0})),
                                  View(look_at({0.7, 0, 0.3}, {0.7, 0, 0}))};
  const Bits expected = each_in_turn(floor.mesh(), views);
  EXPECT_GT(count_of(expected), 0U);
  EXPECT_EQ(kept_of(floor.mesh(), View::union_of(views)), expected);
  EXPECT_EQ(kept_by(*Scene::create(floor.asset), View::union_of(views))[0], expected);
}

}  // namespace
}  // namespace backcull::test::union_test
