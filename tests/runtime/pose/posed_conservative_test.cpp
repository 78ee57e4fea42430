// The promise, for poses: no triangle that is visible after skinning is lost, on any instruction
// set. Eyes graze the posed triangles and planes graze the posed vertices, where a bound that is
// slightly wrong would show.
#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace backcull::test {
namespace {

struct PosedShot {
  ViewOptions view;
  std::vector<Plane> planes;
};

Vector3 moved(const Vector3& point, const Vector3& direction, double distance) {
  return {point[0] + distance * direction[0], point[1] + distance * direction[1],
          point[2] + distance * direction[2]};
}

/// `size` is about that of the posed mesh.
PosedShot grazing_shot(const Mesh& mesh, std::span<const Point> points, const Matrix4& placement,
                       double size, Random& random) {
  const std::size_t triangle = random.below(mesh.triangle_count);
  std::array<Vector3, 3> corners;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto [x, y, z] = points[mesh.indices[3 * triangle + k]];
    corners[k] = transform_point(
        placement, {static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)});
  }
  Vector3 normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  normal = length(normal) > 0 ? moved({}, normal, 1 / length(normal)) : random.direction();
  Vector3 way = random.direction();
  way = moved(way, normal, random.uniform(-1e-5, 1e-5) - dot(way, normal));
  const double distance = size * std::pow(10, random.uniform(-2, 1));
  Lens lens{.fov = random.uniform(5, 150), .near = 1e-3 * size, .far = 100 * size};
  if (random.below(4) == 0) lens.ortho = random.uniform(0.1, 4) * size;
  PosedShot shot{look_at(moved(corners[0], way, distance), corners[0], lens)};
  if (random.below(4) == 0) shot.view.cull_face = Face::front;
  if (random.below(3) == 0) {
    const auto [a, b, c] = random.direction();
    shot.planes = {{a, b, c, 1e-7 * size - dot({a, b, c}, corners[1])}};
  }
  return shot;
}

struct PosedTrial {
  int poses = 12;
  double bend = 0.3;
  /// Changes each random pose.
  std::function<void(Posture&, Random&)> change;
  Matrix4 placement;
  double size = 1;
  /// The least part of the triangles that face away, or are out of view, to be rejected.
  double least = 0.1;
};

/// `drawn` has the vertices that the renderer skins, which are usually those of `baked`. Returns
/// the part of the hidden triangles that was rejected.
double expect_no_loss(const Mesh& baked, const Mesh& drawn, const PosedTrial& trial) {
  Random random(11);
  double hidden = 0;
  double rejected = 0;
  for (int p = 0; p < trial.poses; ++p) {
    Posture posture = random_posture(baked, random, trial.bend * random.uniform());
    if (trial.change) trial.change(posture, random);
    const std::vector<Point> points = skinned_points(drawn, posture, p % 2 == 1);
    std::vector<PosedShot> shots;
    std::vector<std::vector<Verdict>> verdicts;
    while (shots.size() < 16) {
      PosedShot& shot =
          shots.emplace_back(grazing_shot(baked, points, trial.placement, trial.size, random));
      shot.view.clip_planes = shot.planes;
      verdicts.push_back(judge_points(baked, points, shot.view, trial.placement));
    }
    for_each_target([&](const char* target) {
      const Pose pose = posed(baked, posture);
      const auto [low, high] = pose.mesh().box;
      for (const std::uint32_t vertex : baked.indices) {
        for (std::size_t k = 0; k < 3; ++k) {
          ASSERT_TRUE(low[k] <= points[vertex][k] && points[vertex][k] <= high[k])
              << "outside the box: pose " << p << " on " << target;
        }
      }
      for (std::size_t s = 0; s < shots.size(); ++s) {
        const auto ranges = cull_ranges(pose.mesh(), View(shots[s].view), trial.placement);
        ASSERT_EQ(lost_triangles(verdicts[s], ranges).size(), 0U)
            << "pose " << p << ", shot " << s << " on " << target;
        hidden += static_cast<double>(std::ranges::count(verdicts[s], false, &Verdict::visible));
        rejected += static_cast<double>(baked.triangle_count - triangles_in(ranges));
      }
    });
  }
  return rejected / hidden;
}

/// With the clusters that the merge makes, with single triangles, whose bounds have the least
/// slack, and with large clusters, whose have the most terms.
void expect_no_loss(const ModelMesh& mesh, const PosedTrial& trial = {}, BakeOptions options = {}) {
  double rejected = 0;
  for (const auto& [max_triangles, test_cost] : {std::pair{0U, 0.8}, {1U, 0.8}, {12U, 100.0}}) {
    SCOPED_TRACE(max_triangles);
    options.max_triangles = max_triangles;
    options.test_cost = test_cost;
    const Baked baked = bake_finely(mesh, options);
    rejected += expect_no_loss(baked.mesh(), baked.mesh(), trial) / 3;
  }
  EXPECT_GE(rejected, trial.least);
}

ModelMesh skinned_ball(std::uint32_t influences = 4) {
  return with_skin(sphere(8), 9, influences);
}

/// Applies a transform before some of the joints.
auto spoiling(Matrix4 (*make)(Random&)) {
  return [make](Posture& posture, Random& random) {
    const bool all = random.below(3) == 0;
    const Matrix4 common = make(random);
    for (Matrix4& joint : posture.joints) {
      if (all || random.below(4) == 0) joint = product(joint, all ? common : make(random));
    }
  };
}

TEST(PosedOracle, SkinsAVertexWhoseAnswerIsKnown) {
  const std::vector<float> positions{1, 0, 0};
  const std::vector<float> offsets{0, 2, 0};
  const std::vector<std::uint16_t> joints{1, 0};
  const std::vector<float> weights{0.5F, 1.5F};
  const Attribute target{Semantic::morph_position, 0, 3, offsets};
  const Mesh mesh{.vertex_count = 1,
                  .positions = positions,
                  .attributes = {&target, 1},
                  .skin = {2, joints, weights}};
  const Posture posture{{scaling({2, 2, 2}), translation({0, 0, 8})}, {-0.5F}};
  EXPECT_EQ(skinned_points(mesh, posture)[0], (Point{3.5, -3.5, 4}));
  EXPECT_EQ(skinned_points(mesh, posture, true)[0], (Point{1.75, -1.75, 2}));
}

TEST(PosedConservative, WithOneToEightInfluences) {
  for (const std::uint32_t influences : {1, 2, 8}) {
    expect_no_loss(skinned_ball(influences), {.least = 0.3});
  }
}

TEST(PosedConservative, OnATubeBentAndTwistedFar) {
  for (const std::uint32_t joints : {2, 5}) {
    expect_no_loss(rigged_tube(joints, 8), {.change = [&](Posture& posture, Random& random) {
                     const double bend = random.uniform(0, 3.2);
                     posture = bent_tube(joints, bend, random.uniform(0, 3.2));
                   }});
  }
}

TEST(PosedConservative, WithJointsThatFlyApart) {
  expect_no_loss(with_skin(torus_knot(12), 12, 3), {.bend = 6, .least = 0.02});
}

TEST(PosedConservative, WithJointsThatOnlySlide) {
  // The triangles are coplanar and nothing turns, so all rests on the gradients of the weights.
  Random weights(3);
  ModelMesh mesh = with_skin(grid(6), 2, 2);
  for (std::size_t i = 0; i < mesh.skin.weights.size(); i += 2) {
    mesh.skin.weights[i + 1] = 1 - (mesh.skin.weights[i] = static_cast<float>(weights.uniform()));
  }
  expect_no_loss(mesh, {.change = [](Posture& posture, Random& random) {
                   posture.joints = {{}, translation(moved({}, random.direction(), 0.1))};
                 }});
}

TEST(PosedConservative, WithTargetsThatOutweighTheTriangles) {
  // Tiny triangles, which one target makes large before the joints bend them.
  Random random(4);
  ModelMesh mesh{.attributes = {{Semantic::morph_position, 0, 3}}};
  for (int i = 0; i < 60; ++i) {
    const std::array corners{random.direction(), random.direction(), random.direction()};
    add_triangle(mesh, moved({}, corners[0], 1e-3), moved({}, corners[1], 1e-3),
                 moved({}, corners[2], 1e-3));
  }
  for (const float x : mesh.positions) mesh.attributes[0].values.push_back(1000 * x);
  mesh = with_skin(mesh, 2, 2);
  for (std::size_t i = 0; i < mesh.skin.weights.size(); i += 2) {
    mesh.skin.weights[i + 1] = 1 - (mesh.skin.weights[i] = static_cast<float>(random.uniform()));
  }
  expect_no_loss(mesh, {.change = [](Posture& posture, Random& dice) {
                   posture = {{{}, rotation(dice.direction(), 0.2)}, {1}};
                 }});
}

TEST(PosedConservative, WithScaledAndShearedJoints) {
  for (const std::uint32_t influences : {1, 4}) {
    expect_no_loss(skinned_ball(influences),
                   {.change = spoiling([](Random& random) {
                      Matrix4 m = scaling(random.point_in({{0.2, 0.2, 0.2}, {4, 4, 4}}));
                      m(0, 1) = random.uniform(-3, 3);
                      m(2, 0) = random.uniform(-3, 3);
                      return m;
                    })});
  }
}

TEST(PosedConservative, WithMirroredJoints) {
  for (const std::uint32_t influences : {1, 3}) {
    expect_no_loss(skinned_ball(influences), {.change = spoiling([](Random&) {
                                                return scaling({1, -1, 1});
                                              })});
  }
}

TEST(PosedConservative, WithCollapsedJoints) {
  const auto collapse = spoiling([](Random& random) {
    const double thin = random.below(3) == 0 ? 0 : std::pow(10, random.uniform(-12, -1));
    const std::uint32_t kept = random.below(3);
    return product(scaling({thin, kept > 0 ? 1 : thin, kept > 1 ? 1 : thin}), tilt());
  });
  for (const std::uint32_t influences : {1, 3}) {
    expect_no_loss(skinned_ball(influences), {.poses = 24, .change = collapse, .least = 0.02});
  }
}

TEST(PosedConservative, WithMorphWeightsOfEitherSign) {
  expect_no_loss(with_targets(sphere(8), 6), {.least = 0.3});
  expect_no_loss(with_targets(grid(8), 3), {.bend = 5});
  expect_no_loss(with_targets(skinned_ball(), 6), {.bend = 0.6});
  expect_no_loss(with_targets(rigged_tube(2, 6), 3), {.bend = 2});
}

TEST(PosedConservative, WithWeightsThatDoNotSumToOne) {
  Random random(5);
  for (const std::uint32_t influences : {1, 4}) {
    for (const double error : {0.002, 0.05, 1.5}) {
      ModelMesh mesh = skinned_ball(influences);
      for (float& weight : mesh.skin.weights) {
        if (random.below(8) == 0) weight += static_cast<float>(random.uniform(-error, error));
      }
      std::fill_n(&mesh.skin.weights[40 * std::size_t{influences}], influences, 0.0F);
      const auto walk_off = [](Posture& posture, Random&) {
        for (Matrix4& joint : posture.joints) joint(0, 3) += 3;
      };
      expect_no_loss(mesh, {.poses = 6, .change = walk_off, .least = 0.01});
    }
  }
  ModelMesh halved = skinned_ball();
  for (float& weight : halved.skin.weights) weight /= 2;
  expect_no_loss(halved, {.least = 0.01});
}

TEST(PosedConservative, WhereTrianglesWithoutAreaOpenUp) {
  // As between the parts of a robot: the corners meet at rest, and belong to different joints.
  ModelMesh mesh = rigged_tube(4, 8);
  for (std::size_t i = 1; i < mesh.positions.size(); i += 3) {
    mesh.positions[i] = std::floor(2 * mesh.positions[i]) / 2;
  }
  expect_no_loss(mesh, {.least = 0.02});
  expect_no_loss(with_targets(with_skin(slivers(150), 5, 3), 2), {.least = 0.02});
}

TEST(PosedConservative, AtAnySizeAndDistanceFromTheOrigin) {
  for (const double size : {1e-9, 1e7}) {
    const auto scale = [&](Posture& posture, Random&) {
      for (Matrix4& joint : posture.joints) joint = product(scaling({size, size, size}), joint);
    };
    expect_no_loss(skinned_ball(), {.poses = 4, .change = scale, .size = size, .least = 0.3});
  }
  const Matrix4 far = translation({35'000, -20'000, 9});
  const auto travel = [&](Posture& posture, Random&) {
    for (Matrix4& joint : posture.joints) joint = product(far, joint);
  };
  expect_no_loss(skinned_ball(), {.poses = 4, .change = travel, .least = 0.3});
  expect_no_loss(skinned_ball(), {.poses = 4, .placement = far, .least = 0.3});
  const auto come_back = [&](Posture& posture, Random&) {
    for (Matrix4& joint : posture.joints) joint = product(joint, translation({-500, 0, 0}));
  };
  expect_no_loss(transformed(skinned_ball(), translation({500, 0, 0})),
                 {.poses = 4, .change = come_back, .least = 0.3});
}

TEST(PosedConservative, UnderAnyPlacementWindingAndPreset) {
  const Matrix4 squashed = product(tilt(), scaling({-3, 1, 0.2}));
  expect_no_loss(skinned_ball(), {.poses = 4, .placement = squashed});
  expect_no_loss(flipped(skinned_ball()), {.poses = 4, .least = 0.3}, {.winding = Winding::cw});
  expect_no_loss(skinned_ball(), {.poses = 4, .least = 0.05}, {.sides = Sides::double_sided});
  expect_no_loss(skinned_ball(), {.poses = 4, .least = 0.01}, {.preset = Preset::meshlets});
  expect_no_loss(skinned_ball(), {.poses = 4, .least = 0.01}, {.keep_order = KeepOrder::all});
}

TEST(PosedConservative, InSeveralGroups) {
  const Baked baked = bake_finely(with_skin(sphere(20), 30, 2), {.max_triangles = 1});
  EXPECT_GT(expect_no_loss(baked.mesh(), baked.mesh(), {.poses = 3}), 0.5);
}

TEST(PosedConservative, WithVerticesMovedWithinTheTolerance) {
  for (const std::uint32_t influences : {1, 4}) {
    const Baked baked =
        bake_finely(skinned_ball(influences), {.max_triangles = 1, .position_tolerance = 2e-3});
    const std::vector<float> positions = jolted(baked.mesh().positions, 2e-3, 1);
    Mesh drawn = baked.mesh();
    drawn.positions = positions;
    EXPECT_GT(expect_no_loss(baked.mesh(), drawn, {}), 0.3);
  }
}

}  // namespace
}  // namespace backcull::test
