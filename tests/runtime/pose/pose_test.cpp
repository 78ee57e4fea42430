// A Pose's life, and its mesh in each way to cull.
#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/matrices.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"
#include "support/targets.hpp"

#include <backcull/depth_pyramid.hpp>
#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

namespace backcull::test {
namespace {

class PosedTube : public testing::Test {
 protected:
  std::uint64_t kept_of(const Pose& pose, const ViewOptions& from) const {
    return triangles_in(cull_ranges(pose.mesh(), View(from)));
  }

  const Baked baked = bake(with_targets(rigged_tube(), 2));
  const Mesh& mesh = baked.mesh();
  const Posture posture{bent_tube(4, 1, 0.5).joints, {0.1F, -0.1F}};
  const ViewOptions view = look_at({1, 1, 5});
  const ViewOptions away = look_at({0, 0, 5}, {0, 0, 9});
};

TEST_F(PosedTube, IsKeptWholeUntilItHasAPose) {
  EXPECT_EQ(triangles_in(cull_ranges(mesh, View(away))), mesh.triangle_count);
  Pose pose = *Pose::create(mesh);
  EXPECT_EQ(kept_of(pose, away), mesh.triangle_count);
  ASSERT_EQ(pose.set(posture.joints, posture.weights), PoseStatus::ok);
  EXPECT_EQ(kept_of(pose, away), 0U);
  EXPECT_LT(kept_of(pose, view), mesh.triangle_count * 7 / 10);
}

TEST_F(PosedTube, LosesItsPoseToOneThatIsWrong) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  const auto expect_refused = [&](PoseStatus status, const auto& spoil) {
    for_each_target([&](const char* target) {
      Pose pose = posed(mesh, posture);
      Posture wrong = posture;
      spoil(wrong);
      EXPECT_EQ(pose.set(wrong.joints, wrong.weights), status) << target;
      EXPECT_EQ(kept_of(pose, away), mesh.triangle_count) << target;
      EXPECT_EQ(pose.mesh().box.low, mesh.box.low);
      EXPECT_EQ(pose.set(posture.joints, posture.weights), PoseStatus::ok);
      EXPECT_EQ(kept_of(pose, away), 0U) << target;
    });
  };
  expect_refused(PoseStatus::wrong_joint_count, [](Posture& p) { p.joints.pop_back(); });
  expect_refused(PoseStatus::wrong_joint_count, [](Posture& p) { p.joints.emplace_back(); });
  expect_refused(PoseStatus::wrong_weight_count, [](Posture& p) { p.weights.clear(); });
  for (std::size_t i = 0; i < 16; ++i) {
    expect_refused(PoseStatus::not_finite,
                   [&](Posture& p) { p.joints[i % 4].elements[i] = i % 3 != 0 ? nan : -HUGE_VAL; });
  }
  expect_refused(PoseStatus::not_finite, [](Posture& p) { p.weights[1] = HUGE_VALF; });
  expect_refused(PoseStatus::not_finite, [](Posture& p) { p.weights[0] = 3e38F; });
  expect_refused(PoseStatus::not_finite, [](Posture& p) { p.joints[2](0, 3) = 1e300; });
  expect_refused(PoseStatus::not_finite, [](Posture& p) { p.joints[2](1, 1) = 1e308; });
  expect_refused(PoseStatus::not_finite, [](Posture& p) { p.joints[1](3, 2) = 0.5; });
}

TEST_F(PosedTube, MayShrinkToAPointAnywhere) {
  for (const double x : {0.0, 7.0}) {
    const Matrix4 point = product(translation({x, 0, 0}), scaling({0, 0, 0}));
    const Pose pose = posed(mesh, {std::vector(4, point), posture.weights});
    EXPECT_EQ(kept_of(pose, away), 0U);
  }
}

TEST_F(PosedTube, CountsWhatEachTestRejects) {
  const Pose pose = posed(mesh, posture);
  const ViewOptions zoom = look_at({0, 0, 5}, {0, -0.8, 0}, {.fov = 8});
  Counters counters;
  const std::vector<Range> ranges = cull_ranges(pose.mesh(), View(zoom), {}, &counters);
  EXPECT_EQ(ranges, cull_ranges(pose.mesh(), View(zoom)));
  EXPECT_EQ(counters.triangles_kept, triangles_in(ranges));
  EXPECT_GT(counters.rejected_by_frustum, mesh.triangle_count / 4);
  EXPECT_GT(counters.rejected_by_backface, 0U);
  EXPECT_EQ(counters.triangles_kept + counters.rejected_by_frustum + counters.rejected_by_backface,
            mesh.triangle_count);
  EXPECT_EQ(counters.clusters_tested, mesh.cluster_count);

  ViewOptions off = zoom;
  off.tests = {.frustum = false, .backface = false};
  EXPECT_EQ(kept_of(pose, off), mesh.triangle_count);
  off.tests.frustum = true;
  EXPECT_EQ(kept_of(pose, off), mesh.triangle_count - counters.rejected_by_frustum);
}

TEST_F(PosedTube, TakesNoTestThatWouldReadItsRestPose) {
  const Pose pose = posed(mesh, {bent_tube(4, 2, 3).joints, posture.weights});
  const std::vector<Range> ranges = cull_ranges(pose.mesh(), View(view));
  std::vector<std::uint32_t> expected;
  for (const auto [first, count] : ranges) {
    const auto indices = mesh.indices.subspan(3 * std::size_t{first}, 3 * std::size_t{count});
    expected.insert(expected.end(), indices.begin(), indices.end());
  }
  const std::vector<float> wall(16, 0);
  DepthPyramid pyramid;
  ASSERT_FALSE(pyramid.build({wall, 4, 4}));
  ViewOptions all = view;
  all.tests = {true, true, true, true, true};
  all.occluders = &pyramid;
  const MeshArrays at_rest{.positions = mesh.positions.data(),
                           .vertex_count = mesh.vertex_count,
                           .indices32 = mesh.indices};
  for (const ViewOptions& options : {view, all}) {
    EXPECT_EQ(cull_ranges(pose.mesh(), View(options)), ranges);
    for (const MeshArrays* geometry : {&at_rest, static_cast<const MeshArrays*>(nullptr)}) {
      std::vector<std::uint32_t> indices(max_indices(mesh));
      indices.resize(cull_indices(pose.mesh(), View(options), {}, indices, {geometry}).count);
      EXPECT_EQ(indices, expected);
    }
  }
}

TEST_F(PosedTube, IsFollowedByASceneWithNoFurtherCall) {
  const Baked ball = bake_finely(sphere());
  Pose first = posed(mesh, posture);
  const Pose second = posed(mesh, {bent_tube(4, -2, 0).joints, {0, 0}});
  const Matrix4 mirrored = product(translation({1, 0, 0}), scaling({-1, 1, 1}));
  std::vector<Placement> placements{{&first.mesh(), {}}, {&second.mesh(), mirrored}, {&mesh, {}}};
  for (int i = 0; i < 30; ++i) placements.push_back({&ball.mesh(), translation({3.0 * i, 9, 0})});
  const Scene scene = *Scene::create(placements);
  Pose moved = std::move(first);

  // Far outside any box that the scene has seen.
  Posture gone = posture;
  for (Matrix4& joint : gone.joints) joint(1, 3) -= 50;
  ASSERT_EQ(moved.set(gone.joints, gone.weights), PoseStatus::ok);
  for (const bool follows : {false, true}) {
    const ViewOptions from = follows ? look_at({0, -50, 5}, {0, -50, 0}) : view;
    const auto kept = kept_by(scene, from);
    for (std::size_t i = 0; i < 3; ++i) {
      const auto& [placed, matrix] = placements[i];
      EXPECT_EQ(kept[i], covered(cull_ranges(*placed, View(from), matrix), mesh.triangle_count));
    }
    EXPECT_EQ(std::ranges::count(kept[0], true) > 0, follows);
    EXPECT_EQ(std::ranges::count(kept[1], true) > 0, !follows);
    EXPECT_EQ(std::ranges::count(kept[2], false), 0);
  }

  std::vector<VisibleInstance> instances(placements.size());
  std::vector<Range> ranges(scene.max_ranges());
  const SceneResult visible = scene.cull(View(view), {instances, ranges});
  std::vector<std::uint16_t> indices(max_indices(scene));
  std::vector<DrawCommand> draws(placements.size());
  EXPECT_EQ(compact_indices(scene, visible, indices, draws).count,
            3 * triangles_in(visible.ranges));
  for (const VisibleInstance& item : visible.instances)
    EXPECT_EQ(item.mirrored, item.instance == 1);
}

TEST_F(PosedTube, HasABoxThatFitsItsPose) {
  Box tight = empty_box;
  for (const auto& [x, y, z] : skinned_points(mesh, posture)) {
    const Vector3 point{static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)};
    tight = merge(tight, {point, point});
  }
  EXPECT_LT(radius_of(posed(mesh, posture).mesh().box), 1.2 * radius_of(tight));
}

TEST(Pose, NeedsAMeshThatWasBakedForIt) {
  ModelMesh cloth = grid();
  cloth.deforming = true;
  const auto refusal = [](const Baked& baked) {
    return Pose::create(baked.mesh()).error().message;
  };
  EXPECT_NE(refusal(bake(cloth)).find("no pose data"), std::string::npos);
  EXPECT_NE(refusal(bake(grid())).find("rigid"), std::string::npos);
  EXPECT_NE(refusal(bake(rigged_tube(), {.rest_pose = true})).find("rigid"), std::string::npos);
}

}  // namespace
}  // namespace backcull::test
