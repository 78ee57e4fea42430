// A scene's instances and the hierarchy over them.
#pragma once

#include "scene/scene_models.hpp"
#include "view/local_view.hpp"

#include <backcull/scene.hpp>

#include <vector>

namespace backcull {

/// The world-space boxes of up to eight children. Double keeps far-flung worlds exact, and eight
/// fill a 512-bit vector.
struct SceneNode {
  static constexpr std::uint32_t width = 8;
  static constexpr std::uint32_t shift = 3;

  alignas(64) std::array<std::array<double, width>, 3> low;
  std::array<std::array<double, width>, 3> high;

  Box box(std::size_t i) const {
    return {{low[0][i], low[1][i], low[2][i]}, {high[0][i], high[1][i], high[2][i]}};
  }

  void set_box(std::size_t i, const Box& box) {
    for (std::size_t k = 0; k < 3; ++k) {
      low[k][i] = box.low[k];
      high[k][i] = box.high[k];
    }
  }
};

/// The tree is implicit: child i of node j is node 8j + i of the level below, or at level 0, slot
/// 8j + i. Slots hold the instances in spatial order.
struct BACKCULL_PRIVATE Scene::State {
  struct Slot {
    Placed placed;
    std::uint32_t instance;
  };

  struct Level {
    std::size_t child_count = 0;  ///< Over all of its nodes.
    std::vector<SceneNode> nodes;
    std::vector<bool> stale;  ///< Whether something moved below each node since the last refit.
  };

  std::vector<Placement> placements;   ///< By instance.
  std::vector<std::uint32_t> slot_of;  ///< By instance.
  std::vector<Slot> slots;
  std::vector<std::uint64_t> triangles_before;  ///< By slot, and then the total.
  std::vector<Level> levels;                    ///< The last has one node.
  SceneModels models;
  std::size_t max_cluster_ranges = 0;
  std::size_t max_triangle_ranges = 0;
};

}  // namespace backcull
