// What a scene knows of an instance, by the index that the user has for it.
#pragma once

#include "scene/pool.hpp"

#include <backcull/scene.hpp>

#include <cstdint>

namespace backcull {

struct SceneSlot;

struct SceneInstance {
  Placement placement;  ///< It has no mesh once it is removed.
  SceneSlot* slot;
  /// The scene's removals when it was added. A mesh may lie where one that was removed did, and
  /// this tells them apart.
  std::uint64_t generation;
  std::uint32_t index;
  std::uint32_t next_free;
  bool hidden = false;

  /// What it is of a model with baked visibility, if anything.
  struct Part {
    std::uint32_t model = no_index;
    std::uint32_t instance = 0;  ///< Among those of the asset.
    /// The scene's indices of the model's other parts, in a list.
    std::uint32_t previous = no_index;
    std::uint32_t next = no_index;
  } part;
};

using SceneInstances = Pool<SceneInstance>;

}  // namespace backcull
