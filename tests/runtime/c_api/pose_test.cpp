// Poses through the C API.
#include "c_api/fixture.hpp"
#include "layout/triangle_checksum.hpp"
#include "write_asset.hpp"

#include <backcull/pose.hpp>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

/// A sphere whose top follows a second joint. One target swells it, and the other moves nothing.
class CPose : public CApi {
 protected:
  void SetUp() override {
    CApi::SetUp();
    for (std::size_t i = 0; i < shape.positions.size(); i += 3) {
      const float top = std::clamp(2 * shape.positions[i + 1], 0.0F, 1.0F);
      joint_indices.insert(joint_indices.end(), {0, 1});
      weights.insert(weights.end(), {1 - top, top});
      swelling.insert(swelling.end(), {shape.positions[i] / 8, 0, 0});
    }
    const std::span<const float> targets[] = {swelling, {}};
    const Deformation deformation{2, joint_indices, weights, 2, targets};
    MeshArrays arrays{.positions = shape.positions.data(),
                      .vertex_count = shape.positions.size() / 3,
                      .indices32 = shape.indices,
                      .deformation = &deformation};
    const BakedMesh made = *bake_mesh(arrays, {.draw_cost = 0});
    for (const std::size_t triangle : made.triangle_order) {
      indices.insert(indices.end(), &shape.indices[3 * triangle], &shape.indices[3 * triangle] + 3);
    }
    arrays.indices32 = indices;
    geometry = {arrays.positions, arrays.vertex_count, 12, indices.data(), indices.size(), 4};

    // With a checksum, as in a glTF file.
    const Baked plain = open_bytes(made.bytes);
    Mesh checked = plain.mesh();
    checked.checksum = file::triangle_checksum(arrays, checked.triangle_count);
    bytes = file::write_asset({&checked, 1}, {}, {});
    ASSERT_EQ(backcull_asset_open_memory(bytes.data(), bytes.size(), &rig, nullptr), BACKCULL_OK);
    ASSERT_EQ(backcull_pose_create(backcull_asset_mesh(rig, 0), &pose, nullptr), BACKCULL_OK);
    mesh = backcull_pose_mesh(pose);
  }

  void TearDown() override {
    backcull_pose_destroy(pose);
    backcull_asset_destroy(rig);
    CApi::TearDown();
  }

  backcull_status set(const Matrix4& first) const {
    const backcull_matrix joints[] = {to_c(first), to_c(product(first, bend))};
    return backcull_pose_set(pose, joints, 2, morph_weights, 2);
  }

  bool keeps_all() const { return 3 * triangles_in(ranges_from_c()) == indices.size(); }

  const ModelMesh shape = sphere(24);
  const Matrix4 bend = translation({0.1, 0.05, 0});
  const float morph_weights[2] = {0.5F, -1};
  std::vector<std::uint16_t> joint_indices;
  std::vector<float> weights, swelling;
  std::vector<std::uint32_t> indices;
  std::vector<std::byte> bytes;
  backcull_geometry geometry{};
  backcull_asset* rig = nullptr;
  backcull_pose* pose = nullptr;
};

TEST_F(CPose, TellsTheCountsThatAPoseNeeds) {
  backcull_mesh_info info;
  ASSERT_EQ(backcull_mesh_get_info(backcull_asset_mesh(rig, 0), &info, sizeof info), BACKCULL_OK);
  EXPECT_TRUE(info.has_pose_data);
  EXPECT_EQ(info.pose_joint_count, 2U);
  ASSERT_EQ(info.morph_weight_count, 2U);
  EXPECT_EQ(info.morph_weights[1], 0);
}

TEST_F(CPose, CullsToRangesAndIndicesAsCppDoes) {
  EXPECT_TRUE(keeps_all());
  ASSERT_EQ(set({}), BACKCULL_OK);
  const Baked same = open_bytes(bytes);
  Pose twin = *Pose::create(same.mesh());
  ASSERT_EQ(twin.set(std::array{Matrix4{}, bend}, morph_weights), PoseStatus::ok);
  const std::vector<Range> ranges = ranges_from_c();
  EXPECT_EQ(ranges, cull_ranges(twin.mesh(), View(camera)));
  EXPECT_LT(3 * triangles_in(ranges), indices.size() * 3 / 4);

  std::vector<std::uint32_t> kept(indices.size());
  const backcull_index_buffer output{kept.data(), kept.size(), 4};
  backcull_cull_result result;
  ASSERT_EQ(backcull_cull_indices(mesh, view, nullptr, &geometry, &output, nullptr, &result),
            BACKCULL_OK);
  EXPECT_EQ(result.count, 3 * triangles_in(ranges));
}

TEST_F(CPose, IsFollowedByAScene) {
  const backcull_placement placement{mesh, to_c({})};
  backcull_scene* scene = nullptr;
  ASSERT_EQ(backcull_scene_create(&placement, 1, &scene, nullptr), BACKCULL_OK);
  std::vector<backcull_range> ranges(backcull_scene_max_ranges_in_view(scene, view));
  backcull_visible_instance instance;
  const backcull_scene_output output{&instance, 1, ranges.data(), ranges.size(), nullptr};
  backcull_scene_result visible;

  EXPECT_EQ(set(translation({100, 0, 0})), BACKCULL_OK);
  EXPECT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &visible), BACKCULL_OK);
  EXPECT_EQ(visible.instance_count, 0U);

  EXPECT_EQ(set({}), BACKCULL_OK);
  EXPECT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &visible), BACKCULL_OK);
  std::vector<std::uint32_t> kept(backcull_scene_max_indices(scene));
  const backcull_index_buffer buffer{kept.data(), kept.size(), 4};
  const backcull_compact_options own{sizeof own, 0, nullptr, 0, &geometry, 1};
  backcull_draw_command draw;
  backcull_compact_result result;
  EXPECT_EQ(backcull_compact_indices(scene, &visible, &buffer, &draw, 1, &own, &result),
            BACKCULL_OK);
  EXPECT_EQ(result.count, 3 * triangles_in(ranges_from_c()));
  EXPECT_GT(result.count, 0U);
  backcull_scene_destroy(scene);
}

TEST_F(CPose, NamesWhatIsWrongAndThenKeepsEverything) {
  const backcull_matrix joints[] = {to_c({}), to_c({})};
  const float wild[] = {NAN, 0};
  const auto expect = [&](backcull_status status, auto... arguments) {
    ASSERT_EQ(set({}), BACKCULL_OK);
    EXPECT_EQ(backcull_pose_set(pose, arguments...), status);
    EXPECT_STRNE(backcull_status_text(status), "unknown status");
    EXPECT_TRUE(keeps_all()) << backcull_status_text(status);
  };
  expect(BACKCULL_ERROR_WRONG_JOINT_COUNT, joints, 1U, morph_weights, 2U);
  expect(BACKCULL_ERROR_WRONG_WEIGHT_COUNT, joints, 2U, nullptr, 0U);
  expect(BACKCULL_ERROR_NOT_FINITE, joints, 2U, wild, 2U);
  expect(BACKCULL_ERROR_INVALID_ARGUMENT, nullptr, 2U, morph_weights, 2U);
  EXPECT_EQ(backcull_pose_set(nullptr, joints, 2, wild, 2), BACKCULL_ERROR_INVALID_ARGUMENT);
}

TEST_F(CPose, IsRefusedForARigidMesh) {
  const Baked rigid = bake(box());
  backcull_asset* other = nullptr;
  ASSERT_EQ(backcull_asset_open_memory(rigid.bytes->data(), rigid.bytes->size(), &other, nullptr),
            BACKCULL_OK);
  const backcull_mesh* cube = backcull_asset_mesh(other, 0);
  backcull_mesh_info info;
  EXPECT_EQ(backcull_mesh_get_info(cube, &info, sizeof info), BACKCULL_OK);
  EXPECT_FALSE(info.has_pose_data);
  backcull_pose* none = pose;
  backcull_error error{};
  EXPECT_EQ(backcull_pose_create(cube, &none, &error), BACKCULL_ERROR_INVALID_ARGUMENT);
  EXPECT_EQ(none, nullptr);
  EXPECT_STRNE(error.message, "");
  EXPECT_EQ(backcull_pose_create(nullptr, &none, nullptr), BACKCULL_ERROR_INVALID_ARGUMENT);
  backcull_asset_destroy(other);
}

TEST_F(CPose, FindsTheMeshOnlyForTheBakedWeightsAndTargets) {
  const float* targets[] = {swelling.data(), nullptr};
  backcull_deformation given{2, joint_indices.data(), weights.data(), 2, targets, 2};
  const backcull_mesh* found = nullptr;
  const auto find = [&] {
    return backcull_asset_mesh_for_deforming(rig, 0, &geometry, &given, &found, nullptr);
  };
  EXPECT_EQ(find(), BACKCULL_OK);
  EXPECT_EQ(found, backcull_asset_mesh(rig, 0));

  const Asset opened = *Asset::open_memory(bytes);
  Mesh at_rest = opened.meshes()[0];
  at_rest.deforming = false;
  at_rest.pose_data = {};
  const std::vector<std::byte> rigid_bytes = file::write_asset({&at_rest, 1}, {}, {});
  backcull_asset* rigid = nullptr;
  ASSERT_EQ(backcull_asset_open_memory(rigid_bytes.data(), rigid_bytes.size(), &rigid, nullptr),
            BACKCULL_OK);
  EXPECT_EQ(backcull_asset_mesh_for(rigid, 0, &geometry, &found, nullptr), BACKCULL_OK);
  EXPECT_EQ(backcull_asset_mesh_for_deforming(rigid, 0, &geometry, &given, &found, nullptr),
            BACKCULL_ERROR_MISMATCH)
      << "it was skinned after the bake";
  backcull_asset_destroy(rigid);

  std::swap(targets[0], targets[1]);
  EXPECT_EQ(find(), BACKCULL_ERROR_MISMATCH);
  std::swap(targets[0], targets[1]);
  std::ranges::reverse(joint_indices);
  EXPECT_EQ(find(), BACKCULL_ERROR_MISMATCH);
  EXPECT_EQ(found, nullptr);
  given.weights = nullptr;
  EXPECT_EQ(find(), BACKCULL_ERROR_INVALID_ARGUMENT);
  EXPECT_EQ(backcull_asset_mesh_for(rig, 0, &geometry, &found, nullptr), BACKCULL_OK);
}

}  // namespace
}  // namespace backcull::test
