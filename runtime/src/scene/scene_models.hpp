// The whole assets with baked visibility that a scene's placements make up.
#pragma once

#include "visibility/placed_model.hpp"

#include <backcull/scene.hpp>

#include <vector>

namespace backcull {

class SceneModels {
 public:
  static constexpr std::uint32_t none = ~0U;

  /// What a placement is of a model.
  struct Part {
    std::uint32_t model = none;
    std::uint32_t instance = 0;  ///< Among those of the asset.
  };

  /// Finds each run of placements that has an asset's instances in their order. Those that can move
  /// may be left out.
  void find(std::span<const Placement> placements);

  bool empty() const { return models_.empty(); }
  /// Only if some placement has baked visibility.
  const Part& part(std::size_t placement) const { return parts_[placement]; }
  const layout::OpenPvs& pvs_of(std::uint32_t model) const { return *models_[model].placed.pvs; }
  PvsCell find_cell(std::uint32_t model, const detail::ViewState& view) const;

  /// Its model, if it is a still part of one, has no visibility until settle().
  void note_move(std::size_t placement);
  /// Finds where the models that moved are now, and whether they are whole.
  void settle(std::span<const Placement> placements);

 private:
  struct Model {
    PlacedModel placed;
    std::uint32_t first;  ///< Of its placements.
    std::uint32_t end;
    std::uint32_t next_moved;
    bool moved;
    bool whole;
  };

  bool is_still(std::size_t placement) const;
  std::size_t match(std::span<const Placement> placements, std::size_t first);

  std::vector<Model> models_;
  std::vector<Part> parts_;  ///< By placement.
  std::uint32_t first_moved_ = none;
};

/// Remembers the cells of the models last met in one view.
class CellCache {
 public:
  CellCache(const SceneModels& models, const detail::ViewState& view)
      : models_(models), view_(view) {}

  /// The models must not be empty().
  SeenBits seen_bits_of(std::size_t placement) {
    const auto [model, instance] = models_.part(placement);
    if (model == SceneModels::none) return {};
    Entry& entry = entries_[model % entries_.size()];
    if (entry.model != model) entry = {model, models_.find_cell(model, view_).bits.data()};
    return seen_bits(models_.pvs_of(model), instance, entry.cell);
  }

 private:
  struct Entry {
    std::uint32_t model = SceneModels::none;
    const std::uint32_t* cell;
  };

  const SceneModels& models_;
  const detail::ViewState& view_;
  std::array<Entry, 4> entries_;
};

}  // namespace backcull
