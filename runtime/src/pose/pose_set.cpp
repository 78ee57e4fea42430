// Setting a pose.

#include "pose/pose_state.hpp"

#include <algorithm>
#include <bit>

namespace backcull {
namespace {

/// Pose space is (object space − origin) / unit.
struct PoseSpace {
  Vector3 origin{};
  double unit = 0;
  double reach = 0;  ///< Bounds every term of a joint's translation from mesh space.
};

/// By the bits, which takes a fraction of the time: an exponent of all ones carries into the sign.
bool are_finite(std::span<const Matrix4> joints) {
  const auto carry = [](double value) {
    return (std::bit_cast<std::uint64_t>(value) & 0x7FF0000000000000) + 0x0010000000000000;
  };
  std::array<std::uint64_t, 4> carries{};
  for (const Matrix4& m : joints) {
    for (std::size_t r = 0; r < 4; ++r) {
      carries[r] |= carry(m(r, 0)) | carry(m(r, 1)) | carry(m(r, 2)) | carry(m(r, 3));
    }
  }
  return (carries[0] | carries[1] | carries[2] | carries[3]) >> 63 == 0;
}

double row_at(const Matrix4& m, std::size_t r, const Vector3& point) {
  return m(r, 0) * point[0] + m(r, 1) * point[1] + m(r, 2) * point[2] + m(r, 3);
}

/// The unit stays 0 if a joint is not affine, beyond what inverting one in float leaves.
PoseSpace find_space(std::span<const std::uint32_t> used, const Matrix4* joints,
                     const layout::CullHeader& mesh_space) {
  PoseSpace space;
  double largest = 0x1p-200;
  double furthest = 0;
  for (const std::uint32_t joint : used) {
    const Matrix4& m = joints[joint];
    if (norm1({m(3, 0), m(3, 1), m(3, 2)}) + std::abs(m(3, 3) - 1) > 0x1p-16) return {};
    Vector3 sizes;
    for (std::size_t r = 0; r < 3; ++r) {
      sizes[r] = norm1({m(r, 0), m(r, 1), m(r, 2)});
      space.origin[r] += row_at(m, r, mesh_space.centre);
    }
    largest = std::max(largest, std::max(sizes[0], std::max(sizes[1], sizes[2])));
    furthest = std::max(furthest, norm1({m(0, 3), m(1, 3), m(2, 3)}));
  }
  for (double& sum : space.origin) sum /= static_cast<double>(used.size());
  space.reach = 3 * largest * norm1(mesh_space.centre) + furthest;
  // Joints that have all collapsed, or flown far, still fit a float.
  space.unit = std::max(largest * mesh_space.scale, 0x1p-24 * space.reach);
  return space;
}

/// Writes the used joints and then the pairs. Returns the largest translation.
float fill_matrices(Pose::State& state, const Matrix4* joints, const PoseSpace& space) {
  const layout::CullHeader& mesh_space = layout::cull_header(state.mesh);
  const auto at = [matrices = state.matrices.data()](std::size_t index, std::size_t k) -> float& {
    return element_of(matrices, index, k);
  };
  const double per_unit = 1 / space.unit;
  const double factor = mesh_space.scale * per_unit;
  float furthest = 0;
  std::size_t index = 0;
  for (const std::uint32_t joint : state.tables.used_joints) {
    const Matrix4& m = joints[joint];
    float distance = 0;
    for (std::size_t r = 0; r < 3; ++r) {
      for (std::size_t k = 0; k < 3; ++k)
        at(index, 4 * r + k) = static_cast<float>(m(r, k) * factor);
      at(index, 4 * r + 3) =
          static_cast<float>((row_at(m, r, mesh_space.centre) - space.origin[r]) * per_unit);
      distance += std::abs(at(index, 4 * r + 3));
    }
    furthest = std::max(furthest, distance);
    ++index;
  }
  for (const auto [joint, main_joint] : state.tables.pairs) {
    for (std::size_t k = 0; k < 12; ++k) at(index, k) = at(joint, k) - at(main_joint, k);
    ++index;
  }
  return furthest;
}

void add_rigid_boxes(const Pose::State& state, PosedBox& posed) {
  for (std::size_t joint = 0; joint < state.rigid_boxes.size(); ++joint) {
    const auto& [low, high] = state.rigid_boxes[joint];
    for (std::size_t r = 0; r < 3 && low[0] <= high[0]; ++r) {
      const float shift = element_of(state.matrices.data(), joint, 4 * r + 3);
      float least = shift - state.joint_error;
      float most = shift + state.joint_error;
      for (std::size_t k = 0; k < 3; ++k) {
        const float factor = element_of(state.matrices.data(), joint, 4 * r + k);
        least += std::min(factor * low[k], factor * high[k]);
        most += std::max(factor * low[k], factor * high[k]);
      }
      posed.low[r] = std::min(posed.low[r], least);  // Which keeps a NaN there.
      posed.high[r] = std::max(posed.high[r], most);
    }
  }
}

/// Returns false if the box is not finite.
bool set_box(Pose::State& state, const PoseSpace& space, const PosedBox& posed) {
  float size = 0;
  for (std::size_t k = 0; k < 3; ++k) size += std::abs(posed.low[k]) + std::abs(posed.high[k]);
  if (!(size < 0x1p30F)) return false;
  Box box;
  state.box_scale = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const float half = (posed.high[k] - posed.low[k]) / 2 + 0x1p-20F * (size + 1);
    state.box_centre[k] = (posed.low[k] + posed.high[k]) / 2;
    state.box_scale = std::max(state.box_scale, half);
    const double centre = space.origin[k] + space.unit * state.box_centre[k];
    state.stand_in_space.centre[k] = centre;
    box.low[k] = centre - space.unit * half;
    box.high[k] = centre + space.unit * half;
  }
  state.stand_in_space.scale = space.unit * state.box_scale;
  state.mesh.box = state.stand_in.box = box;
  return true;
}

bool bound_pose(Pose::State& state, const Matrix4* joints, const float* morph_weights) {
  const PoseSpace space =
      find_space(state.tables.used_joints, joints, layout::cull_header(state.mesh));
  if (!(space.unit > 0 && space.unit < 0x1p500 && is_finite(space.reach))) return false;
  PoseInput input{state.tables, state.matrices, morph_weights};
  // The baker's allowance for rounding is 2⁻¹⁸ of the gain or more.
  input.least_gain = fill_matrices(state, joints, space) / 4 +
                     static_cast<float>(0x1p-30 * space.reach / space.unit);
  for (std::size_t k = 0; k < 3; ++k) {
    input.origin[k] = static_cast<float>(-space.origin[k] / space.unit);
  }
  state.joint_error = 0x1p-18F * (input.least_gain + 1);
  PosedBox box = empty_posed_box;
  if (state.has_blends) box = pose_batches(input, state.batches.data());
  add_rigid_boxes(state, box);
  return set_box(state, space, box);
}

}  // namespace

PoseStatus Pose::set(std::span<const Matrix4> joints,
                     std::span<const float> morph_weights) noexcept {
  State& state = *state_;
  state.has_pose = false;
  state.mesh.box = state.rest_box;
  if (joints.size() != state.mesh.joint_count) return PoseStatus::wrong_joint_count;
  if (morph_weights.size() != state.mesh.morph_weights.size()) {
    return PoseStatus::wrong_weight_count;
  }
  // Even a joint without weight counts, since a shader multiplies it by zero.
  static constexpr Matrix4 identity;
  state.has_pose =
      are_finite(joints) && all_finite(morph_weights) &&
      bound_pose(state, joints.empty() ? &identity : joints.data(), morph_weights.data());
  return state.has_pose ? PoseStatus::ok : PoseStatus::not_finite;
}

}  // namespace backcull
