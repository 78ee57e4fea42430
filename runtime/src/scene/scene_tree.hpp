// The hierarchy over a scene's instances: an R-tree (Guttman, 1984), with all leaves at one depth.
// Each change costs time in proportion to that depth.
#pragma once

#include "scene/pool.hpp"
#include "view/local_view.hpp"

#include <array>
#include <cstdint>
#include <span>

namespace backcull {

struct SceneNode;

/// What a node can hold.
struct SceneChild {
  SceneNode* parent = nullptr;
  std::uint32_t position = 0;  ///< Among the parent's children.
  std::uint32_t index;
  std::uint32_t next_free;
};

/// All that culling reads of an instance.
struct SceneSlot : SceneChild {
  std::uint32_t instance;
  Placed placed;
};

/// The world-space boxes of up to eight children. Double keeps far-flung worlds exact, and eight
/// fill a 512-bit vector.
struct SceneNode : SceneChild {
  static constexpr std::uint32_t width = 8;
  static constexpr std::uint32_t shift = 3;

  std::uint32_t level = 0;  ///< The children of level 0 are slots.
  std::uint32_t count = 0;
  std::uint32_t shown = 0;  ///< A bit for each child that has triangles.
  std::uint32_t stale = 0;  ///< A bit for each child below which something moved since a refit.

  /// Those past `count` are empty.
  alignas(64) std::array<std::array<double, width>, 3> low;
  std::array<std::array<double, width>, 3> high;
  std::array<SceneChild*, width> children;
  std::array<std::uint64_t, width> triangles;  ///< Of each child's instances that are not hidden.

  SceneNode& node(std::size_t i) const { return *static_cast<SceneNode*>(children[i]); }
  const SceneSlot& slot(std::size_t i) const { return *static_cast<SceneSlot*>(children[i]); }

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

class SceneTree {
 public:
  /// Null if it is empty.
  const SceneNode* root() const { return root_; }
  std::size_t size() const { return size_; }
  /// Around its instances, as they were before any moves since the last refit.
  const Box& box() const { return box_; }

  /// Makes sure that add() has the memory for this many slots.
  bool reserve(std::size_t count);
  /// An empty tree packs them as they come, so they should be in spatial_order().
  void add(std::span<SceneSlot* const> slots);
  void remove(SceneSlot& slot);
  void set_hidden(SceneSlot& slot, bool hidden);
  void refit();

  /// Call it after changing the slot's place.
  static void note_move(const SceneSlot& slot);

 private:
  /// What a node holds of one child.
  struct Entry;

  static Entry entry_of(SceneSlot& slot);
  static Entry entry_of(SceneNode& node);
  static Entry entry_at(const SceneNode& node, std::uint32_t i);
  static void put(SceneNode& node, std::uint32_t i, const Entry& entry);
  static void erase(SceneNode& node, std::uint32_t i);
  static void refit(SceneNode& node);

  SceneNode& new_node(std::uint32_t level);
  SceneNode& pack(std::span<SceneSlot* const> slots, std::uint32_t level);
  void insert(Entry entry, std::uint32_t level);
  /// Shares a full node's children, and one more, with a new node, which it returns.
  SceneNode& split(SceneNode& node, const Entry& extra);
  void update_ancestors(SceneNode* node);

  Pool<SceneNode> nodes_;
  SceneNode* root_ = nullptr;
  std::size_t size_ = 0;
  Box box_ = empty_box;
};

}  // namespace backcull
