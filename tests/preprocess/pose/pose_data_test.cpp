// What the baker makes of skins and morph targets.
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace backcull::test {
namespace {

/// A ModelMesh as an engine would hold it.
struct RiggedArrays {
  explicit RiggedArrays(ModelMesh source) : mesh(std::move(source)) {}

  Result<BakedMesh> bake(const BakeOptions& options = {}) {
    targets.clear();
    for (const ModelAttribute& target : mesh.attributes) targets.emplace_back(target.values);
    const Deformation deformation{mesh.skin.influences, mesh.skin.joint_indices, mesh.skin.weights,
                                  static_cast<std::uint32_t>(mesh.skin.joints.size()), targets};
    return bake_mesh({.positions = mesh.positions.data(),
                      .vertex_count = mesh.positions.size() / 3,
                      .indices32 = mesh.indices,
                      .deformation = &deformation},
                     options);
  }

  ModelMesh mesh;
  std::vector<std::span<const float>> targets;
};

/// Of back faces, from all around.
double share_in(const Mesh& mesh, const Posture& posture) {
  const Pose pose = posed(mesh, posture);
  const std::vector<Point> points = skinned_points(mesh, posture);
  Random random(1);
  double back = 0;
  double rejected = 0;
  for (int i = 0; i < 24; ++i) {
    const auto [x, y, z] = random.direction();
    const ViewOptions view = look_at({6 * x, 6 * y, 6 * z});
    back += static_cast<double>(
        std::ranges::count(judge_points(mesh, points, view), -1, &Verdict::facing));
    rejected += static_cast<double>(mesh.triangle_count -
                                    triangles_in(cull_ranges(pose.mesh(), View(view))));
  }
  return rejected / back;
}

TEST(PoseData, ComesTheSameFromAnEnginesArraysAsFromAModel) {
  RiggedArrays engine(with_targets(rigged_tube(), 3));
  const Baked own = open_bytes(engine.bake()->bytes);
  const Baked whole = bake(engine.mesh, {.threads = 1});
  EXPECT_TRUE(own.mesh().deforming);
  EXPECT_EQ(own.mesh().joint_count, 4U);
  EXPECT_EQ(own.mesh().morph_weights.size(), 3U);
  EXPECT_FALSE(own.mesh().pose_data.empty());
  EXPECT_TRUE(std::ranges::equal(own.mesh().pose_data, whole.mesh().pose_data));
}

TEST(PoseData, KeepsJointsAndDefaultWeightsWithoutGeometry) {
  ModelMesh mesh = with_targets(rigged_tube(), 2);
  mesh.skin.joints[3] = {"tip", translation({0, -1, 0})};
  mesh.morph_weights = {0.25F};
  mesh.attributes.push_back({Semantic::morph_normal, 2, 3, mesh.positions});
  const Baked baked = bake(mesh, {.geometry = false});
  EXPECT_EQ(baked.mesh().skin.joints[3].name, "tip");
  EXPECT_EQ(baked.mesh().skin.joints[3].joint_from_object(1, 3), -1);
  EXPECT_TRUE(std::ranges::equal(baked.mesh().morph_weights, std::array{0.25F, 0.0F, 0.0F}));
}

TEST(PoseData, WrongArraysAreRefusedWithTheirCause) {
  const auto refusal = [](const auto& spoil) {
    RiggedArrays engine(with_targets(rigged_tube(4, 4), 1));
    spoil(engine.mesh);
    return engine.bake().error().message;
  };
  const auto has = [](const std::string& message, const char* words) {
    return testing::AssertionResult(message.find(words) != std::string::npos) << message;
  };
  EXPECT_TRUE(has(refusal([](ModelMesh& m) { m.skin.weights.pop_back(); }), "do not cover"));
  EXPECT_TRUE(has(refusal([](ModelMesh& m) { m.attributes[0].values.resize(3); }), "do not cover"));
  EXPECT_TRUE(has(refusal([](ModelMesh& m) { m.skin.joint_indices[0] = 4; }), "joint index"));
  EXPECT_TRUE(has(refusal([](ModelMesh& m) { m.skin.weights[5] = NAN; }), "not finite"));
  EXPECT_TRUE(
      has(refusal([](ModelMesh& m) { m.attributes[0].values[7] = HUGE_VALF; }), "not finite"));
  EXPECT_TRUE(
      has(refusal([](ModelMesh& m) { m = {.positions = m.positions, .indices = m.indices}; }),
          "neither"));

  RiggedArrays padded(rigged_tube(4, 4));
  ASSERT_EQ(padded.mesh.skin.weights[1], 0);
  padded.mesh.skin.joint_indices[1] = 0xFFFF;
  EXPECT_TRUE(padded.bake()) << "a joint without weight may hold anything";
}

TEST(PoseData, AModelWhoseWeightsAreNotFiniteStillBakesAndIsKeptWhole) {
  ModelMesh mesh = rigged_tube(4, 4);
  mesh.skin.weights[5] = NAN;
  const Baked baked = bake(mesh);
  EXPECT_TRUE(baked.mesh().deforming);
  EXPECT_TRUE(baked.mesh().pose_data.empty());
}

TEST(PoseData, WeightsThatCancelOrAreHugeKeepTheMeshWhole) {
  for (const float weight : {-1.0F, 3e38F}) {
    ModelMesh mesh = with_targets(rigged_tube(4, 4), 1);
    mesh.skin.weights[1] = weight;
    const Baked baked = bake(mesh);
    Pose pose = *Pose::create(baked.mesh());
    EXPECT_EQ(pose.set(bent_tube(4, 1, 1).joints, std::array{0.5F}), PoseStatus::not_finite);
  }
}

TEST(PoseData, TheMergeKeepsJointsApartWhereTheSurfaceGivesItNoReason) {
  const Baked baked = bake(with_skin(grid(32), 6, 1));
  const Mesh& mesh = baked.mesh();
  std::size_t on_one_joint = 0;
  for (const Cluster& cluster : *list_clusters(mesh)) {
    std::set<std::uint16_t> joints;
    for (std::size_t i = 0; i < 3 * std::size_t{cluster.range.triangle_count}; ++i) {
      joints.insert(
          mesh.skin.joint_indices[mesh.indices[3 * std::size_t{cluster.range.first_triangle} + i]]);
    }
    on_one_joint += joints.size() == 1 ? cluster.range.triangle_count : 0;
  }
  EXPECT_GT(on_one_joint, mesh.triangle_count * 8 / 10);
}

TEST(PoseData, ATubeIsCulledHoweverItBends) {
  const Baked baked = bake(rigged_tube(4, 48));
  EXPECT_GT(share_in(baked.mesh(), bent_tube(4, 0, 0)), 0.8);
  EXPECT_GT(share_in(baked.mesh(), bent_tube(4, 2, 0)), 0.7);
  EXPECT_GT(share_in(baked.mesh(), bent_tube(4, 2, 2)), 0.65);
  const Baked elbow = bake(rigged_tube(2, 48));
  EXPECT_GT(share_in(elbow.mesh(), bent_tube(2, 1.9, 1.9)), 0.3);
}

TEST(PoseData, MorphTargetsCostLittleShareWhileTheyAreSlight) {
  const Baked baked = bake(with_targets(sphere(24), 8));
  const double at_rest = share_in(baked.mesh(), {{}, std::vector(8, 0.0F)});
  EXPECT_GT(at_rest, 0.8);
  EXPECT_GT(share_in(baked.mesh(), {{}, std::vector(8, 0.2F)}), at_rest - 0.1);
}

}  // namespace
}  // namespace backcull::test
