// Reading and moving the instances of a scene. scene_edit.cpp adds and removes them, and
// scene_cull.cpp culls them.

#include "scene/scene_state.hpp"

namespace backcull {

std::size_t Scene::instance_count() const noexcept {
  return state_->instances.end();
}

bool Scene::contains(std::size_t instance) const noexcept {
  return state_->has(instance);
}

bool Scene::is_hidden(std::size_t instance) const noexcept {
  return contains(instance) && state_->instances[static_cast<std::uint32_t>(instance)].hidden;
}

const Placement& Scene::placement(std::size_t instance) const noexcept {
  return state_->instances[static_cast<std::uint32_t>(instance)].placement;
}

std::size_t Scene::max_ranges(const Tests& tests) const noexcept {
  return tests.masks || tests.exact ? state_->max_triangle_ranges : state_->max_cluster_ranges;
}

std::size_t Scene::max_ranges(const View& view) const noexcept {
  return max_ranges(tests_for_room(view.state()));
}

void Scene::move(std::size_t instance, const Matrix4& world_from_object) noexcept {
  if (!contains(instance)) return;
  SceneInstance& moved = state_->instances[static_cast<std::uint32_t>(instance)];
  Placement& placement = moved.placement;
  if (moved.part.model != no_index &&
      placement.world_from_object.elements != world_from_object.elements) {
    state_->models.note_move(moved);
  }
  placement.world_from_object = world_from_object;
  moved.slot->placed = place(*placement.mesh, world_from_object);
  SceneTree::note_move(*moved.slot);
}

void Scene::refit() noexcept {
  for (SceneTree& tree : state_->trees) tree.refit();
  state_->models.settle();
}

PvsCell Scene::find_cell(const View& view, std::size_t instance) const noexcept {
  if (!contains(instance) || placement(instance).mesh->pvs == nullptr) return {};
  const SceneModels& models = state_->models;
  return models.find_cell(models.part(static_cast<std::uint32_t>(instance)).model, view.state());
}

}  // namespace backcull
