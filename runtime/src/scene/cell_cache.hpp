// Finding the baked visibility of a scene's instances while it is culled.
#pragma once

#include "scene/scene_models.hpp"

#include <array>
#include <cstddef>
#include <cstdint>

namespace backcull {

/// Remembers the cells of the models last met in one cull.
class CellCache {
 public:
  explicit CellCache(const SceneModels& models) : models_(models) {}

  /// `number` is that of the view within a union, or 0.
  SeenBits seen_bits_of(std::uint32_t instance, const detail::ViewState& view, std::size_t number);

 private:
  struct Entry {
    const detail::ViewState* view = nullptr;
    std::uint32_t model;
    const std::uint32_t* cell;
  };

  const SceneModels& models_;
  std::array<Entry, 8> entries_;
};

}  // namespace backcull
