#include "scene/scene_models.hpp"

#include <algorithm>
#include <utility>

namespace backcull {

void SceneModels::find(std::span<const Placement> placements) {
  for (std::size_t i = 0; i < placements.size();) {
    if (placements[i].mesh->pvs == nullptr) {
      ++i;
      continue;
    }
    parts_.resize(placements.size());
    i = std::max(match(placements, i), i + 1);
  }
  settle(placements);
}

/// Adds the model that starts here, if one does. Returns the first placement that does not fit.
std::size_t SceneModels::match(std::span<const Placement> placements, std::size_t first) {
  const layout::OpenPvs& pvs = layout::opened(*placements[first].mesh->pvs);
  const auto model = static_cast<std::uint32_t>(models_.size());
  std::size_t end = first;
  bool complete = true;
  for (std::uint32_t i = 0; complete && i < pvs.placed.size(); ++i) {
    if (end < placements.size() &&
        is_same_mesh(*placements[end].mesh, pvs.meshes[pvs.placed[i].mesh])) {
      parts_[end++] = {model, i};
    } else {
      complete = pvs.instances[i].first_bit == PvsInstance::never_dropped;
    }
  }
  if (!complete || end == first) {
    for (std::size_t i = first; i < end; ++i) parts_[i] = {};
    return end;
  }
  models_.push_back({{&pvs},
                     static_cast<std::uint32_t>(first),
                     static_cast<std::uint32_t>(end),
                     std::exchange(first_moved_, model),
                     true,
                     false});
  return end;
}

bool SceneModels::is_still(std::size_t placement) const {
  const auto [model, instance] = parts_[placement];
  return model != none && pvs_of(model).instances[instance].first_bit != PvsInstance::never_dropped;
}

void SceneModels::note_move(std::size_t placement) {
  if (empty() || !is_still(placement)) return;
  Model& model = models_[parts_[placement].model];
  model.whole = false;
  if (std::exchange(model.moved, true)) return;
  model.next_moved = std::exchange(first_moved_, parts_[placement].model);
}

void SceneModels::settle(std::span<const Placement> placements) {
  for (; first_moved_ != none; first_moved_ = models_[first_moved_].next_moved) {
    Model& model = models_[first_moved_];
    // The first part that can tell where the model is does so. If it strayed, all others seem to.
    const auto is_in_its_place = [&](std::size_t i) {
      return is_in_place(model.placed, parts_[i].instance, placements[i].world_from_object);
    };
    bool found = false;
    for (std::size_t i = model.first; i < model.end && !found; ++i) {
      model.placed =
          place_model(*model.placed.pvs, parts_[i].instance, placements[i].world_from_object);
      found = is_still(i) && is_in_its_place(i);
    }
    model.moved = false;
    model.whole = true;
    for (std::size_t i = model.first; i < model.end && model.whole; ++i) {
      model.whole = !is_still(i) || is_in_its_place(i);
    }
  }
}

PvsCell SceneModels::find_cell(std::uint32_t model, const detail::ViewState& view) const {
  if (model == none || !models_[model].whole) {
    return {view.options.tests.pvs ? PvsState::moved : PvsState::not_asked};
  }
  return backcull::find_cell(models_[model].placed, view);
}

}  // namespace backcull
