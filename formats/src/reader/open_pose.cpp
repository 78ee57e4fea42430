#include "reader/open_pose.hpp"

#include "layout/pose_layout.hpp"
#include "maths/affine.hpp"

namespace backcull {
namespace {

constexpr char wrong_pose_size[] = "the pose data has the wrong size";
constexpr char wrong_pose_index[] = "an index in the pose data is out of range";

Damage check_joints(const layout::PoseTables& tables, std::uint32_t joint_count) {
  for (const std::uint32_t joint : tables.used_joints) {
    BACKCULL_CHECK(joint < std::max(joint_count, 1U), wrong_pose_index);
  }
  for (const auto [joint, main_joint] : tables.pairs) {
    BACKCULL_CHECK(std::max(joint, main_joint) < tables.used_joints.size(), wrong_pose_index);
  }
  return nullptr;
}

Damage check_batches(const layout::PoseTables& tables) {
  std::span<const std::uint32_t> terms = tables.terms;
  std::uint64_t rows = 0;
  for (const layout::PoseBatch& batch : tables.batches) {
    const std::uint64_t count = std::uint64_t{batch.target_count} + batch.blend_count;
    BACKCULL_CHECK(count <= terms.size(), wrong_pose_size);
    BACKCULL_CHECK(batch.main_joint < tables.used_joints.size(), wrong_pose_index);
    BACKCULL_CHECK(batch.rigid == 0 || count == 0, "a rigid batch of the pose data has terms");
    for (std::size_t i = 0; i < count; ++i) {
      BACKCULL_CHECK(
          terms[i] < (i < batch.target_count ? tables.morph_weights.size() : tables.pairs.size()),
          wrong_pose_index);
    }
    terms = terms.subspan(static_cast<std::size_t>(count));
    rows += batch.row_count();
  }
  BACKCULL_CHECK(terms.empty() && rows == tables.rows.size(), wrong_pose_size);
  return nullptr;
}

Damage check_groups(const layout::PoseTables& tables, const Mesh& mesh) {
  std::size_t groups = 0;
  std::uint64_t batches = 0;
  const std::uint16_t* lane = tables.lanes.data();
  bool sound = true;
  layout::for_each_group(layout::root(mesh), [&](layout::Node group, std::uint32_t) {
    const std::uint32_t count =
        groups < tables.group_batches.size() ? tables.group_batches[groups] : 0;
    ++groups;
    batches += count;
    sound &= count <= group.cluster_count();
    for (std::uint32_t i = 0; i < group.cluster_count(); ++i) {
      sound &= *lane++ / layout::batch_width < count;
    }
  });
  BACKCULL_CHECK(sound && groups == tables.group_batches.size() && batches == tables.batches.size(),
                 "the pose data is for other clusters");
  return nullptr;
}

}  // namespace

Damage open_pose(Mesh& mesh) {
  if (mesh.pose_data.empty()) return nullptr;
  BACKCULL_CHECK(mesh.deforming, "a rigid mesh has pose data");
  BACKCULL_CHECK(mesh.pose_data.size() >= sizeof(layout::PoseHeader), wrong_pose_size);
  const layout::PoseHeader& header = layout::pose_header(mesh);
  BACKCULL_CHECK(layout::PoseOffsets(header, mesh.cluster_count).end == mesh.pose_data.size(),
                 wrong_pose_size);
  BACKCULL_CHECK(header.joint_count <= layout::max_joints &&
                     (mesh.skin.influences == 0 || header.joint_count == mesh.skin.joints.size()),
                 "the pose data is for other joints");
  const layout::PoseTables tables(mesh);
  BACKCULL_CHECK(all_finite(tables.morph_weights), "a morph weight is not finite");
  BACKCULL_STEP(check_joints(tables, header.joint_count));
  BACKCULL_STEP(check_batches(tables));
  BACKCULL_STEP(check_groups(tables, mesh));
  mesh.joint_count = header.joint_count;
  mesh.morph_weights = tables.morph_weights;
  return nullptr;
}

}  // namespace backcull
