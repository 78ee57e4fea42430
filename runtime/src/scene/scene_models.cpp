#include "scene/scene_models.hpp"

#include <algorithm>

namespace backcull {

void SceneModels::find(std::span<const std::uint32_t> added) {
  while (!added.empty()) {
    const bool has_pvs = instances_[added[0]].placement.mesh->pvs != nullptr;
    added = added.subspan(std::max<std::size_t>(has_pvs ? match(added) : 0, 1));
  }
}

/// Adds the model that starts here, if one does. Returns how many of the instances fit.
std::size_t SceneModels::match(std::span<const std::uint32_t> added) {
  const layout::OpenPvs& pvs = layout::opened(*instances_[added[0]].placement.mesh->pvs);
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < pvs.placed.size(); ++i) {
    if (count < added.size() &&
        is_same_mesh(*instances_[added[count]].placement.mesh, pvs.meshes[pvs.placed[i].mesh])) {
      instances_[added[count++]].part.instance = i;
    } else if (pvs.instances[i].first_bit != PvsInstance::never_dropped) {
      return count;
    }
  }
  if (count == 0) return 0;

  Model& model = models_.take();
  model.placed.pvs = &pvs;
  model.first_part = added[0];
  for (std::size_t i = 0; i < count; ++i) {
    SceneInstance::Part& part = instances_[added[i]].part;
    part.model = model.index;
    if (i > 0) part.previous = added[i - 1];
    if (i + 1 < count) part.next = added[i + 1];
  }
  settle(model);
  return count;
}

const PvsInstance& SceneModels::baked(const SceneInstance& instance) const {
  return pvs_of(instance.part.model).instances[instance.part.instance];
}

bool SceneModels::is_still(const SceneInstance& instance) const {
  return instance.part.model != no_index && baked(instance).first_bit != PvsInstance::never_dropped;
}

void SceneModels::set_moved(Model& model, bool moved) {
  if (model.moved == moved) return;
  model.moved = moved;
  if (moved) {
    model.in_place = false;
    model.previous_moved = no_index;
    model.next_moved = first_moved_;
  }
  const std::uint32_t previous = model.previous_moved;
  const std::uint32_t next = model.next_moved;
  (previous != no_index ? models_[previous].next_moved : first_moved_) = moved ? model.index : next;
  if (next != no_index) models_[next].previous_moved = moved ? model.index : previous;
}

void SceneModels::note_move(const SceneInstance& instance) {
  if (is_still(instance)) set_moved(models_[instance.part.model], true);
}

void SceneModels::note_hidden(const SceneInstance& instance, bool hidden) {
  if (instance.part.model == no_index || baked(instance).hides == 0) return;
  std::uint32_t& missing = models_[instance.part.model].missing_occluders;
  missing = hidden ? missing + 1 : missing - 1;
}

void SceneModels::note_removal(const SceneInstance& instance) {
  const SceneInstance::Part& part = instance.part;
  if (part.model == no_index) return;
  Model& model = models_[part.model];
  (part.previous != no_index ? instances_[part.previous].part.next : model.first_part) = part.next;
  if (part.next != no_index) instances_[part.next].part.previous = part.previous;
  if (model.first_part == no_index) {
    set_moved(model, false);
    models_.give_back(model);
  } else if (!model.in_place) {
    set_moved(model, true);  // This may be the part that had strayed.
  }
}

void SceneModels::settle(Model& model) {
  set_moved(model, false);
  const auto is_in_its_place = [&](const SceneInstance& instance) {
    return is_in_place(model.placed, instance.part.instance, instance.placement.world_from_object);
  };
  // The first part that can tell where the model is does so. If it strayed, all others seem to.
  for (std::uint32_t i = model.first_part; i != no_index; i = part(i).next) {
    const SceneInstance& instance = instances_[i];
    model.placed = place_model(*model.placed.pvs, instance.part.instance,
                               instance.placement.world_from_object);
    if (is_still(instance) && is_in_its_place(instance)) break;
  }
  model.in_place = true;
  for (std::uint32_t i = model.first_part; i != no_index && model.in_place; i = part(i).next) {
    model.in_place = !is_still(instances_[i]) || is_in_its_place(instances_[i]);
  }
}

void SceneModels::settle() {
  while (first_moved_ != no_index) settle(models_[first_moved_]);
}

PvsCell SceneModels::find_cell(std::uint32_t model, const detail::ViewState& view) const {
  if (is_union(view)) return {PvsState::no_cell};
  if (model == no_index || !models_[model].in_place || models_[model].missing_occluders != 0) {
    return {view.options.tests.pvs ? PvsState::moved : PvsState::not_asked};
  }
  return backcull::find_cell(models_[model].placed, view);
}

}  // namespace backcull
