// The whole assets with baked visibility that a scene's instances make up.
#pragma once

#include "scene/scene_instance.hpp"
#include "visibility/placed_model.hpp"

#include <cstddef>
#include <cstdint>
#include <span>

namespace backcull {

class SceneModels {
 public:
  explicit SceneModels(SceneInstances& instances) : instances_(instances) {}

  /// Makes sure that find() has the memory for this many instances with baked visibility.
  bool reserve(std::size_t count) { return models_.reserve(count); }
  /// Finds each run of these new instances that has an asset's in their order. Those that can move
  /// may be left out.
  void find(std::span<const std::uint32_t> added);

  bool empty() const { return models_.size() == 0; }
  const SceneInstance::Part& part(std::uint32_t instance) const {
    return instances_[instance].part;
  }
  const layout::OpenPvs& pvs_of(std::uint32_t model) const { return *models_[model].placed.pvs; }
  PvsCell find_cell(std::uint32_t model, const detail::ViewState& view) const;

  /// Its model, if it is a still part of one, has no visibility until settle().
  void note_move(const SceneInstance& instance);
  /// Call it when the instance stops being drawn, or starts again.
  void note_hidden(const SceneInstance& instance, bool hidden);
  /// Takes it out of its model. It must be hidden, and then counts as such for good.
  void note_removal(const SceneInstance& instance);
  /// Finds where the models that moved are now, and whether their parts are in place.
  void settle();

 private:
  struct Model {
    PlacedModel placed;
    std::uint32_t index;
    std::uint32_t next_free;
    std::uint32_t first_part = no_index;
    std::uint32_t missing_occluders = 0;
    /// In the list of those that wait for settle().
    std::uint32_t previous_moved = no_index;
    std::uint32_t next_moved = no_index;
    bool moved = false;
    bool in_place = false;
  };

  const PvsInstance& baked(const SceneInstance& instance) const;
  bool is_still(const SceneInstance& instance) const;
  std::size_t match(std::span<const std::uint32_t> added);
  void set_moved(Model& model, bool moved);
  void settle(Model& model);

  SceneInstances& instances_;
  Pool<Model> models_;
  std::uint32_t first_moved_ = no_index;
};

}  // namespace backcull
