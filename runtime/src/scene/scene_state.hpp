// A scene's instances and the hierarchy over them.
#pragma once

#include "scene/scene_instance.hpp"
#include "scene/scene_models.hpp"
#include "scene/scene_tree.hpp"

#include <backcull/scene.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace backcull {

struct BACKCULL_PRIVATE Scene::State {
  /// Deforming meshes have no box. They have a tree of their own, so that the other keeps its
  /// boxes.
  static std::size_t tree_for(const Mesh& mesh) {
    return mesh.deforming || mesh.posed != nullptr ? 1 : 0;
  }

  bool has(std::size_t instance) const {
    return instance < instances.end() &&
           instances[static_cast<std::uint32_t>(instance)].placement.mesh != nullptr;
  }

  SceneInstances instances;
  Pool<SceneSlot> slots;  ///< Those that are added together lie in spatial order.
  std::array<SceneTree, 2> trees;
  SceneModels models{instances};
  std::uint64_t removals = 0;

  // Of all instances, hidden or not.
  std::size_t max_cluster_ranges = 0;
  std::size_t max_triangle_ranges = 0;
  std::uint64_t triangles = 0;
};

}  // namespace backcull
