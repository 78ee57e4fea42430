// How the settings steer the partition and the order.
#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

struct Outcome {
  double share;
  double draws;
};

std::vector<Vector3> orbit(const Mesh& mesh, std::size_t count) {
  const Box& box = mesh.box;
  const double radius =
      std::hypot(box.high[0] - box.low[0], box.high[1] - box.low[1], box.high[2] - box.low[2]) / 2;
  Random random(7);
  std::vector<Vector3> eyes(count);
  for (Vector3& eye : eyes) {
    eye = random.direction();
    const double distance = radius * random.uniform(1.5, 4);
    for (double& coordinate : eye) coordinate *= distance;
  }
  return eyes;
}

Outcome outcome_of(const Baked& baked, std::span<const Vector3> eyes) {
  const Mesh& mesh = baked.mesh();
  double backs = 0;
  double rejected = 0;
  double draws = 0;
  for (const Vector3& eye : eyes) {
    ViewOptions view = look_at(eye);
    view.tests.frustum = false;
    const std::vector<Range> ranges = cull_ranges(mesh, View(view));
    const std::vector<bool> kept = covered(ranges, mesh.triangle_count);
    const std::vector<Verdict> verdicts = judge(mesh, view);
    for (std::size_t t = 0; t < kept.size(); ++t) {
      backs += verdicts[t].facing < 0 ? 1 : 0;
      rejected += verdicts[t].facing < 0 && !kept[t] ? 1 : 0;
    }
    draws += static_cast<double>(ranges.size());
  }
  return {rejected / backs, draws / static_cast<double>(eyes.size())};
}

double recorded(const Baked& baked, std::string_view key) {
  const auto properties = baked.asset.properties();
  const auto found = std::ranges::find(properties, key, &Property::key);
  return found == properties.end() ? -1 : std::stod(std::string(found->value));
}

TEST(Steering, ALowerTestCostGivesMoreClustersThatRejectMore) {
  std::uint32_t clusters = 0;
  double share = 0;
  for (const double test_cost : {8.0, 2.0, 0.25}) {
    const Baked baked = bake(torus_knot(256), {.test_cost = test_cost, .draw_cost = 0});
    const Outcome outcome = outcome_of(baked, orbit(baked.mesh(), 8));
    EXPECT_EQ(recorded(baked, "test-cost"), test_cost);
    EXPECT_GT(baked.mesh().cluster_count, 2 * clusters);
    EXPECT_GT(outcome.share, share + 0.05);
    clusters = baked.mesh().cluster_count;
    share = outcome.share;
  }
}

TEST(Steering, TheDefaultDrawCostRisesOnlyAsFarAsTheDrawBudgetNeeds) {
  const ModelMesh shape = soup(3000);
  const double budget = 1 + 3000.0 / 300;
  const Baked by_default = bake(shape);
  const std::vector<Vector3> eyes = orbit(by_default.mesh(), 32);
  EXPECT_GT(outcome_of(bake(shape, {.draw_cost = 25}), eyes).draws, budget);
  EXPECT_LT(outcome_of(by_default, eyes).draws, budget);
  EXPECT_GT(outcome_of(by_default, eyes).draws, budget / 2);
  EXPECT_EQ(*bake(shape, {.draw_cost = recorded(by_default, "draw-cost")}).bytes,
            *by_default.bytes);
  EXPECT_GT(recorded(by_default, "draw-cost"), 25);
  EXPECT_EQ(recorded(bake(sphere(40)), "draw-cost"), 25);
}

TEST(Steering, EvenACubeIsCulled) {
  const Baked baked = bake(box());
  EXPECT_EQ(baked.mesh().cluster_count, 6U);
  EXPECT_EQ(outcome_of(baked, std::vector<Vector3>{{3, 4, 5}, {0, 0, -9}}).share, 1);
}

TEST(Steering, FlatRegionsStaySmallEnoughForTheFrustum) {
  const Baked baked = bake(grid(100));
  const View corner(look_at({0.8, 0.8, 0.2}, {0.8, 0.8, 0}));
  EXPECT_LT(triangles_in(cull_ranges(baked.mesh(), corner)), baked.mesh().triangle_count / 10);
}

TEST(Steering, TrianglesWithoutAreaCostNoShare) {
  const ModelMesh plain = torus_knot();
  ModelMesh littered = plain;
  for (std::size_t i = 0; i < plain.indices.size(); i += 3) {
    littered.indices.insert(littered.indices.end(),
                            {plain.indices[i], plain.indices[i + 1], plain.indices[i]});
  }
  const Baked baked = bake_finely(plain, {.test_cost = 1});
  const std::vector<Vector3> eyes = orbit(baked.mesh(), 8);
  EXPECT_GT(outcome_of(bake_finely(littered, {.test_cost = 1}), eyes).share,
            outcome_of(baked, eyes).share - 0.02);
}

TEST(Steering, BakingForACameraPathRejectsMoreWithFewerDrawsAlongIt) {
  Random random(1);
  const auto path = [&](std::size_t count) {
    std::vector<Vector3> eyes(count);
    for (Vector3& eye : eyes) eye = {random.uniform(-1, 1), 0.5, 6};
    return eyes;
  };
  const Baked around = bake(torus_knot(), {.draw_cost = 10});
  const Baked steered =
      bake(torus_knot(), {.viewpoints = Viewpoints::custom, .eyes = path(50), .draw_cost = 10});
  const std::vector<Vector3> held_out = path(8);
  EXPECT_LT(outcome_of(steered, held_out).draws, 0.7 * outcome_of(around, held_out).draws);
  EXPECT_GT(outcome_of(steered, held_out).share, outcome_of(around, held_out).share);
}

}  // namespace
}  // namespace backcull::test
