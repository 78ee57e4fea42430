// The walk down a scene's hierarchy, and on into each instance that is in view.

#include "cull_instance.hpp"
#include "output/boundaries.hpp"
#include "output/scene_writer.hpp"
#include "scene/cell_cache.hpp"
#include "scene/scene_children.hpp"
#include "scene/scene_state.hpp"
#include "union/scene_apart.hpp"

#include <hwy/cache_control.h>

#include <array>
#include <cstdint>
#include <new>
#include <span>

namespace backcull {
namespace {

/// For one view, or a pair that is culled as one.
class SceneWalk {
 public:
  SceneWalk(const Scene::State& scene, const detail::ViewState& view, const TreeShare& share,
            SceneWriter& writer)
      : scene_(scene),
        view_(view),
        share_(share),
        writer_(writer),
        counters_(writer.counters()),
        plain_(counters_ == nullptr && is_plain(view.options)),
        pvs_(!scene.models.empty() && asks_for_pvs(view)),
        large_(scene.slots.size() > 1000),
        cells_(scene.models) {}

  BACKCULL_NEVER_INLINE void visit(const SceneNode& node, std::uint32_t pending) {
    CuttingPlanes cutting;
    std::uint32_t alive = test_scene_node(node, share_, view_, pending, counters_, cutting);
    if (node.level == 0) return cull_slots(node, alive, cutting);
    for (std::uint32_t left = large_ ? alive : 0; left != 0;) {
      const SceneNode& child = node.node(pop_bit(left));
      hwy::Prefetch(&child.shown);
      hwy::Prefetch(child.children.data());
    }
    while (alive != 0) {
      const std::uint32_t i = pop_bit(alive);
      visit(node.node(i), cutting[i]);
    }
  }

 private:
  /// Carrying the view into an instance's space is a long chain of dependent steps. Done for all of
  /// them first, the chains overlap, and the meshes have time to arrive from memory.
  BACKCULL_ALWAYS_INLINE void cull_slots(const SceneNode& leaf, std::uint32_t alive,
                                         const CuttingPlanes& cutting) {
    std::array<LocalView, SceneNode::width> locals;
    for (std::uint32_t left = large_ ? alive : 0; left != 0;) {
      const auto* slot = reinterpret_cast<const char*>(&leaf.slot(pop_bit(left)));
      for (std::size_t at = 0; at < sizeof(SceneSlot); at += 64) hwy::Prefetch(slot + at);
    }
    if (pvs_) alive = keep_seen(leaf, alive, locals.data());
    for (std::uint32_t left = alive; left != 0;) {
      const std::uint32_t i = pop_bit(left);
      const Placed& placed = leaf.slot(i).placed;
      hwy::Prefetch(layout::root(*placed.mesh).bytes());
      if (!localise(view_, placed, cutting[i], locals[i], counters_)) alive ^= 1U << i;
    }
    while (alive != 0) {
      const std::uint32_t i = pop_bit(alive);
      cull_slot(leaf.slot(i), locals[i]);
    }
    finish_ranges();
  }

  /// This has to wait for the last range to be stored, so it is done for many instances at once.
  void finish_ranges() {
    if (unfinished_ == nullptr) return;
    ends_to_counts(unfinished_, static_cast<std::size_t>(writer_.room().data() - unfinished_));
    unfinished_ = nullptr;
  }

  BACKCULL_NEVER_INLINE std::uint32_t keep_seen(const SceneNode& leaf, std::uint32_t alive,
                                                LocalView* locals) {
    for (std::uint32_t left = alive; left != 0;) {
      const std::uint32_t i = pop_bit(left);
      const SceneSlot& slot = leaf.slot(i);
      // Made in place: a copy would load it in wider pieces than were just stored, and stall.
      new (&locals[i].seen)
          SeenBits(seen_in(view_, [&](const detail::ViewState& view, std::size_t number) {
            return cells_.seen_bits_of(slot.instance, view, number);
          }));
      alive ^= std::uint32_t{!is_seen(*slot.placed.mesh, locals[i], counters_)} << i;
    }
    return alive;
  }

  void cull_slot(const SceneSlot& slot, const LocalView& local) {
    const Placed& placed = slot.placed;
    const std::span<Range> room = writer_.room();
    CullResult result;
    if (plain_ && !placed.posed && room.size() >= max_cluster_ranges(*placed.mesh)) {
      if (unfinished_ == nullptr) unfinished_ = room.data();
      result.count = walk_to_ends_(*placed.mesh, local, room.data());
    } else {
      finish_ranges();
      const Matrix4& transform = scene_.instances[slot.instance].placement.world_from_object;
      result = cull_in_full({view_, placed, transform, local, counters_}, room);
    }
    result.mirrored = placed.mirrored;
    writer_.add(slot.instance, result);
  }

  const Scene::State& scene_;
  const detail::ViewState& view_;
  const TreeShare& share_;
  SceneWriter& writer_;
  Counters* counters_;
  bool plain_;
  bool pvs_;
  bool large_;  ///< Its nodes and slots are unlikely to be in the nearest caches.
  CellCache cells_;
  WalkToEnds walk_to_ends_ = choose_walk_to_ends();
  Range* unfinished_ = nullptr;  ///< The ranges from here on still hold their ends.
};

}  // namespace

SceneResult Scene::cull(const View& view, const SceneOutput& output,
                        ScenePart part) const noexcept {
  if (part.index >= part.count) return {.incomplete = true};
  const detail::ViewState& state = view.state();
  SceneWriter writer(output);
  for (const SceneTree& tree : state_->trees) {
    if (tree.root() == nullptr) continue;
    const TreeShare share(tree, part);
    const bool rigid = &tree == state_->trees.data();
    if (!is_union(state) || (rigid && acts_as_one(state, tree.box(), output.counters))) {
      SceneWalk(*state_, state, share, writer).visit(*tree.root(), first_bits(state.plane_count));
    } else {
      cull_scene_apart(*state_, *tree.root(), state, share, writer);
    }
  }
  return writer.result();
}

}  // namespace backcull
