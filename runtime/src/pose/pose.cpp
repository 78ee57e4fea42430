// Making a pose. pose_set.cpp sets it, and pose_walk.cpp culls by it.

#include "out_of_memory.hpp"
#include "pose/pose_state.hpp"

#include <algorithm>

namespace backcull {
namespace {

/// They are posed once, by the identity.
void bound_rigid_batches(Pose::State& state) {
  for (std::size_t joint = 0; joint < state.rigid_boxes.size(); ++joint) {
    for (std::size_t k = 0; k < 12; k += 5) element_of(state.matrices.data(), joint, k) = 1;
  }
  const PosedBox all = pose_batches(
      {.tables = state.tables, .matrices = state.matrices, .rigid = true}, state.batches.data());
  for (std::size_t b = 0; b < state.batches.size(); ++b) {
    const layout::PoseBatch& batch = state.tables.batches[b];
    state.has_blends |= batch.rigid == 0;
    if (batch.rigid == 0) continue;
    auto& [low, high] = state.rigid_boxes[batch.main_joint];
    for (std::size_t k = 0; k < 3; ++k) {
      for (std::size_t lane = 0; lane < layout::batch_width; ++lane) {
        const float centre = state.batches[b].centre[k][lane];
        const float half = state.batches[b].half[k][lane];
        low[k] = std::min(low[k], is_finite(all.low[k]) ? centre - half : -0x1p40F);
        high[k] = std::max(high[k], is_finite(all.low[k]) ? centre + half : 0x1p40F);
      }
    }
  }
}

}  // namespace

Pose::State::State(const Mesh& baked)
    : mesh(baked),
      rest_box(baked.box),
      tables(baked),
      matrices(divide_up(tables.used_joints.size() + tables.pairs.size(), layout::batch_width)),
      batches(tables.batches.size()),
      rigid_boxes(tables.used_joints.size(), empty_posed_box) {
  mesh.posed = this;
  mesh.positions = {};  // They are not those that are drawn, so no test may read them.
  stand_in.winding = baked.winding;
  stand_in.double_sided = baked.double_sided;
  stand_in.cull_data = std::as_bytes(std::span(&stand_in_space, 1));
  bound_rigid_batches(*this);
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

const Mesh& Pose::mesh() const noexcept {
  return state_->mesh;
}

}  // namespace backcull
