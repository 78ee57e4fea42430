// Testing the children of a scene's node in one view.
#pragma once

#include "compiler.hpp"
#include "occlusion/screen_view.hpp"
#include "scene/scene_tree.hpp"

#include <backcull/scene.hpp>

#include <array>
#include <bit>
#include <cstdint>

namespace backcull {

/// For each child, a bit for each of a view's planes that may cut it.
using CuttingPlanes = std::array<std::uint32_t, SceneNode::width>;

/// Returns those of the children in `present` that are not outside one of the `pending` planes.
std::uint32_t test_scene_planes(const SceneNode& node, std::uint32_t present, const Plane* planes,
                                std::uint32_t pending, CuttingPlanes& cutting);

/// The share of a tree that one ScenePart culls. Parts take turns at subtrees, small enough that
/// any region in view is shared evenly.
class TreeShare {
 public:
  TreeShare(const SceneTree& tree, ScenePart part) : part_(part) {
    std::size_t subtrees = tree.size() >> SceneNode::shift;
    while (part.count > 1 && level_ < tree.root()->level && subtrees / 256 >= part.count) {
      ++level_;
      subtrees >>= SceneNode::shift;
    }
  }

  /// A bit for each child that is shown and, where the parts take turns, belongs to this one.
  std::uint32_t children_of(const SceneNode& node) const {
    return part_.count == 1 || node.level != level_ ? node.shown : node.shown & turns_at(node);
  }

  /// Every part sees the levels above the turns, so only the first counts what goes there.
  bool counts(const SceneNode& node) const { return node.level <= level_ || part_.index == 0; }

 private:
  std::uint32_t turns_at(const SceneNode& node) const;

  ScenePart part_;
  std::uint32_t level_ = 0;
};

/// Counts the children that the planes rejected, and runs the view's screen tests on those that
/// are `alive`. Returns those that stay.
std::uint32_t filter_scene_children(const SceneNode& node, const TreeShare& share,
                                    const detail::ViewState& view, std::uint32_t alive,
                                    Counters* counters);

/// Returns the children that the view may see, of this share's.
BACKCULL_ALWAYS_INLINE std::uint32_t test_scene_node(const SceneNode& node, const TreeShare& share,
                                                     const detail::ViewState& view,
                                                     std::uint32_t pending, Counters* counters,
                                                     CuttingPlanes& cutting) {
  std::uint32_t alive = view.empty ? 0 : share.children_of(node);
  cutting = {};
  if (pending != 0) alive = test_scene_planes(node, alive, view.planes.data(), pending, cutting);
  if (counters == nullptr && !asks_for_screen_tests(view.options)) return alive;
  return filter_scene_children(node, share, view, alive, counters);
}

}  // namespace backcull
