// Moving the instances of a scene. scene_create.cpp builds it, and scene_cull.cpp culls it.

#include "scene/scene_state.hpp"

#include <algorithm>

namespace backcull {
namespace {

constexpr std::size_t width = SceneNode::width;

/// Holds the instance whatever the rounding; infinite if the instance cannot be culled.
Box world_box(const Placed& placed) {
  if (!placed.cullable) return {empty_box.high, empty_box.low};
  Box box;
  for (std::size_t r = 0; r < 3; ++r) {
    const auto& row = placed.world_from_mesh[r];
    const double half =
        dot({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])}, placed.half_extent) +
        0x1p-46 * placed.reach;
    box.low[r] = row[3] - half;
    box.high[r] = row[3] + half;
  }
  return box;
}

/// Tightens the stale nodes below this one, and returns its box.
Box refit_node(Scene::State& state, std::size_t level, std::size_t index) {
  SceneNode& node = state.levels[level].nodes[index];
  state.levels[level].stale[index] = false;
  Box box = empty_box;
  const std::size_t count = std::min(width, state.levels[level].child_count - index * width);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t child = index * width + i;
    if (level > 0 && state.levels[level - 1].stale[child]) {
      node.set_box(i, refit_node(state, level - 1, child));
    }
    box = merge(box, node.box(i));
  }
  return box;
}

}  // namespace

std::size_t Scene::instance_count() const noexcept {
  return state_->placements.size();
}

const Placement& Scene::placement(std::size_t instance) const noexcept {
  return state_->placements[instance];
}

std::size_t Scene::max_ranges(const Tests& tests) const noexcept {
  return tests.masks || tests.exact ? state_->max_triangle_ranges : state_->max_cluster_ranges;
}

std::size_t Scene::max_ranges(const View& view) const noexcept {
  return max_ranges(view.state().options.tests);
}

void Scene::move(std::size_t instance, const Matrix4& world_from_object) noexcept {
  if (instance >= instance_count()) return;
  Placement& placement = state_->placements[instance];
  if (placement.world_from_object.elements != world_from_object.elements) {
    state_->models.note_move(instance);
  }
  placement.world_from_object = world_from_object;
  std::size_t child = state_->slot_of[instance];
  const Box box =
      world_box(state_->slots[child].placed = place(*placement.mesh, world_from_object));
  // Its ancestors only grow here, which keeps them correct until refit() makes them tight.
  for (State::Level& level : state_->levels) {
    SceneNode& node = level.nodes[child / width];
    const bool is_slot = &level == state_->levels.data();
    const Box before = node.box(child % width);
    const Box after = is_slot ? box : merge(box, before);
    if (after.low == before.low && after.high == before.high && level.stale[child / width]) return;
    node.set_box(child % width, after);
    child /= width;
    level.stale[child] = true;
  }
}

void Scene::refit() noexcept {
  refit_node(*state_, state_->levels.size() - 1, 0);
  state_->models.settle(state_->placements);
}

PvsCell Scene::find_cell(const View& view, std::size_t instance) const noexcept {
  if (instance >= instance_count() || placement(instance).mesh->pvs == nullptr) return {};
  return state_->models.find_cell(state_->models.part(instance).model, view.state());
}

}  // namespace backcull
