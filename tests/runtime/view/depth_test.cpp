// Which way depth runs, and what lies past the near and far planes.
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace backcull::test {
namespace {

const Mesh& depth_subject() {
  static const Baked baked = bake_finely(torus_knot(96), {.max_triangles = 6});
  return baked.mesh();
}

std::vector<Range> kept_in(const ViewOptions& options) {
  return cull_ranges(depth_subject(), View(options));
}

TEST(ReversedZ, APerspectiveMatrixShowsAWrongFlagAndOverrulesIt) {
  Random random(3);
  for (const Convention& convention : conventions()) {
    for (const double far : {4.2, HUGE_VAL}) {
      const auto [x, y, z] = random.direction();
      ViewOptions options =
          look_at({4 * x, 4 * y, 4 * z}, {}, {.near = 3.8, .far = far, .convention = convention});
      options.clamp_near = true;  // So that it matters which plane is the near one.
      const std::vector<Range> right = kept_in(options);
      EXPECT_FALSE(View(options).contradicts_reversed_z());
      options.reversed_z = !options.reversed_z;
      EXPECT_TRUE(View(options).contradicts_reversed_z());
      EXPECT_EQ(kept_in(options), right);
    }
  }
  EXPECT_FALSE(View({.clip_from_world = scaling({1, 0, 1})}).contradicts_reversed_z());
}

TEST(ReversedZ, ForwardOverrulesItInAnOrthographicView) {
  Random random(4);
  for (const Convention& convention : conventions()) {
    const auto [x, y, z] = random.direction();
    const ViewOptions right =
        look_at({4 * x, 4 * y, 4 * z}, {}, {.ortho = 5, .far = 9, .convention = convention});
    const std::vector<Verdict> verdicts = judge(depth_subject(), right);
    ViewOptions options = right;
    options.reversed_z = !right.reversed_z;
    EXPECT_FALSE(View(options).contradicts_reversed_z());
    EXPECT_GT(lost_triangles(verdicts, kept_in(options)).size(), 500U);
    for (const double size : {1e-200, 1.0, 1e200}) {
      // Roughly is enough.
      options.forward = {-size * (x + 0.3), -size * y, -size * z};
      for (const bool reversed_z : {false, true}) {
        options.reversed_z = reversed_z;
        EXPECT_EQ(View(options).contradicts_reversed_z(), reversed_z != right.reversed_z);
        EXPECT_EQ(kept_in(options), kept_in(right));
      }
    }
    EXPECT_EQ(lost_triangles(verdicts, kept_in(options)).size(), 0U);
  }
}

TEST(ReversedZ, AForwardThatSaysNothingKeepsEverything) {
  for (const Vector3& forward : {Vector3{1, 0, 0}, Vector3{0, 0, NAN}, Vector3{0, 0, -HUGE_VAL}}) {
    ViewOptions options = look_at({0, 0, 4}, {}, {.ortho = 5, .far = 9});
    options.forward = forward;
    EXPECT_FALSE(View(options).valid());
    EXPECT_EQ(triangles_in(kept_in(options)), depth_subject().triangle_count);
  }
}

TEST(DepthClamp, KeepsWhatLiesPastThatPlaneAndNoMore) {
  Random random(5);
  for (const auto& [near, far] : {std::pair{true, false}, {false, true}, {true, true}}) {
    std::vector<Shot> shots;
    std::uint64_t lost_if_clipped = 0;
    for (const Convention& convention : conventions()) {
      for (const double ortho : {0, 2}) {
        const auto [x, y, z] = random.direction();
        ViewOptions view = look_at({2 * x, 2 * y, 2 * z}, {}, {50, ortho, 1, 1.8, 2.2, convention});
        const std::vector<Range> clipped = kept_in(view);
        view.clamp_near = near;
        view.clamp_far = far;
        lost_if_clipped += lost_triangles(judge(depth_subject(), view), clipped).size();
        shots.push_back({view});
      }
    }
    const Survey result = survey(depth_subject(), shots);
    EXPECT_EQ(result.first_loss, "");
    EXPECT_GT(result.exact.rejected, 0.98);
    EXPECT_GT(lost_if_clipped, 1000U);
  }
}

TEST(DepthClamp, AnEmptyDepthBufferHidesNothingBeyondTheFarPlane) {
  const Baked wall = bake_finely(grid(4));
  for (const Convention& convention : conventions()) {
    ViewOptions view = look_at({0, 0, 3}, {}, {.near = 0.5, .far = 1, .convention = convention});
    view.clamp_far = true;
    const DepthPyramid pyramid = pyramid_of(DepthImage(16, 16, convention.reversed_z).buffer());
    view.occluders = &pyramid;
    for_each_target([&](const char* name) {
      EXPECT_EQ(triangles_in(cull_ranges(wall.mesh(), View(view))), 32U) << name;
    });
  }
}

}  // namespace
}  // namespace backcull::test
