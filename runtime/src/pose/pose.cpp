// Making and setting a pose. pose_walk.cpp culls by it.

#include "out_of_memory.hpp"
#include "pose/pose_state.hpp"

#include <algorithm>
#include <cstring>

namespace backcull {
namespace {

using layout::batch_width;

/// Pose space is (object space − origin) / unit.
struct PoseSpace {
  Vector3 origin{};
  double unit = 0;
  double reach = 0;  ///< Bounds every term of a joint's translation from mesh space.
};

/// By the bits, which takes a fraction of the time: an exponent of all ones carries into the sign.
bool are_finite(std::span<const Matrix4> joints) {
  std::uint64_t carries = 0;
  for (const Matrix4& joint : joints) {
    for (const double value : joint.elements) {
      carries |= (std::bit_cast<std::uint64_t>(value) & 0x7FF0000000000000) + 0x0010000000000000;
    }
  }
  return carries >> 63 == 0;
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
  space.unit = largest * mesh_space.scale;
  space.reach = 3 * largest * norm1(mesh_space.centre) + furthest;
  return space;
}

/// Writes the used joints and then the pairs. Returns the largest translation.
float fill_matrices(Pose::State& state, const Matrix4* joints, const PoseSpace& space) {
  const layout::CullHeader& mesh_space = layout::cull_header(state.mesh);
  const auto at = [matrices = state.matrices.data()](std::size_t index, std::size_t k) -> float& {
    return matrices[index / batch_width].elements[k][index % batch_width];
  };
  const double per_unit = 1 / space.unit;
  const double factor = mesh_space.scale * per_unit;
  float furthest = 0;
  std::size_t index = 0;
  for (const std::uint32_t joint : state.tables.used_joints) {
    const Matrix4& m = joints[joint];
    float distance = 0;
    for (std::size_t r = 0; r < 3; ++r) {
      for (std::size_t k = 0; k < 3; ++k) at(index, 4 * r + k) = static_cast<float>(m(r, k) * factor);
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
  if (!(space.unit > 0 && space.unit < 0x1p500 && space.reach < 0x1p60 * space.unit)) return false;
  PoseInput input{state.tables, state.matrices, morph_weights};
  // The baker's allowance for rounding is 2⁻¹⁸ of the gain or more.
  input.least_gain = fill_matrices(state, joints, space) / 4 +
                     static_cast<float>(0x1p-30 * space.reach / space.unit);
  for (std::size_t k = 0; k < 3; ++k) {
    input.origin[k] = static_cast<float>(-space.origin[k] / space.unit);
  }
  return set_box(state, space, pose_batches(input, state.batches.data()));
}

}  // namespace

Pose::State::State(const Mesh& baked)
    : mesh(baked),
      rest_box(baked.box),
      tables(baked),
      matrices(divide_up(tables.used_joints.size() + tables.pairs.size(), batch_width)),
      batches(tables.batches.size()) {
  mesh.posed = this;
  mesh.positions = {};  // They are not those that are drawn, so no test may read them.
  stand_in.winding = baked.winding;
  stand_in.double_sided = baked.double_sided;
  stand_in.cull_data = std::as_bytes(std::span(&stand_in_space, 1));
}

Result<Pose> Pose::create(const Mesh& mesh) noexcept {
  return allocating<Result<Pose>>([&]() -> Result<Pose> {
    if (!mesh.pose_data.empty()) return Pose(std::make_unique<State>(mesh));
    return Error{ErrorCode::invalid_argument,
                 mesh.deforming ? "the mesh has no pose data: bake it with its skin or targets"
                                : "the mesh is rigid, and needs no pose"};
  });
}

Pose::Pose(std::unique_ptr<State> state) noexcept : state_(std::move(state)) {}
Pose::Pose(Pose&&) noexcept = default;
Pose& Pose::operator=(Pose&&) noexcept = default;
Pose::~Pose() = default;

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

const Mesh& Pose::mesh() const noexcept {
  return state_->mesh;
}

}  // namespace backcull
