// The C API: poses.
#include "c_api/handles.hpp"

#include <backcull/pose.hpp>

struct backcull_pose {
  backcull::Pose value;
};

using namespace backcull;
using namespace backcull::c_api;

backcull_status backcull_pose_create(const backcull_mesh* mesh, backcull_pose** pose,
                                     backcull_error* error) {
  return create(mesh != nullptr, pose, error, [&] { return Pose::create(*from_c(mesh)); });
}

void backcull_pose_destroy(backcull_pose* pose) {
  delete pose;
}

backcull_status backcull_pose_set(backcull_pose* pose, const backcull_matrix* joints,
                                  size_t joint_count, const float* morph_weights,
                                  size_t morph_weight_count) {
  if (pose == nullptr) return invalid_argument;
  if (missing(joints, joint_count) || missing(morph_weights, morph_weight_count)) {
    // Every pose has a joint or a weight, so this fails, and the last pose is forgotten.
    static_cast<void>(pose->value.set({}));
    return invalid_argument;
  }
  switch (pose->value.set(twins<const Matrix4>(joints, joint_count),
                          {morph_weights, morph_weight_count})) {
    case PoseStatus::ok:
      return BACKCULL_OK;
    case PoseStatus::wrong_joint_count:
      return BACKCULL_ERROR_WRONG_JOINT_COUNT;
    case PoseStatus::wrong_weight_count:
      return BACKCULL_ERROR_WRONG_WEIGHT_COUNT;
    case PoseStatus::not_finite:
      return BACKCULL_ERROR_NOT_FINITE;
  }
  return invalid_argument;
}

const backcull_mesh* backcull_pose_mesh(const backcull_pose* pose) {
  return to_c(&pose->value.mesh());
}
