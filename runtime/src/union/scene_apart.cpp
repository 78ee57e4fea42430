#include "union/scene_apart.hpp"

#include "cull_instance.hpp"
#include "scene/cell_cache.hpp"
#include "triangles/triangle_bits.hpp"
#include "union/apart.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace backcull {
namespace {

struct ApartWalk {
  BACKCULL_NEVER_INLINE void visit(const SceneNode& node, const Onlookers& onlookers) {
    const std::span<const View> members = members_of(view);
    std::array<Onlookers, SceneNode::width> below;
    for (Onlookers& child : below) child.members = 0;
    std::uint32_t wanted = members.size() > Onlookers::most ? share.children_of(node) : 0;
    for_each_bit(onlookers.members, [&](std::uint32_t member) {
      CuttingPlanes cutting;
      std::uint32_t alive = test_scene_node(node, share, members[member].state(),
                                            onlookers.planes[member], writer.counters(), cutting);
      wanted |= alive;
      while (alive != 0) {
        const std::uint32_t i = pop_bit(alive);
        below[i].members |= std::uint64_t{1} << member;
        below[i].planes[member] = cutting[i];
      }
    });
    while (wanted != 0) {
      const std::uint32_t i = pop_bit(wanted);
      if (node.level > 0) {
        visit(node.node(i), below[i]);
      } else {
        cull_slot(node.slot(i), below[i]);
      }
    }
  }

  void cull_slot(const SceneSlot& slot, const Onlookers& onlookers) {
    const Apart apart{&onlookers, &cells, slot.instance};
    const Matrix4& transform = scene.instances[slot.instance].placement.world_from_object;
    LocalView local;
    CullContext context{view, slot.placed, transform, local, writer.counters(), &apart};
    // A pose has no box in the hierarchy, so only here can it tell that a pair is close.
    if (slot.placed.posed && acts_as_one(context)) {
      localise_once(view, slot.placed, 0, local, nullptr);
      context.apart = nullptr;
    }
    CullResult result = cull_in_full(context, writer.room());
    result.mirrored = slot.placed.mirrored;
    writer.add(slot.instance, result);
  }

  const Scene::State& scene;
  const detail::ViewState& view;
  const TreeShare& share;
  SceneWriter& writer;
  CellCache cells;
};

}  // namespace

void cull_scene_apart(const Scene::State& scene, const SceneNode& root,
                      const detail::ViewState& view, const TreeShare& share, SceneWriter& writer) {
  Onlookers all;
  all.members = 0;
  for (std::size_t i = 0; i < std::min(view.members.count, Onlookers::most); ++i) {
    all.members |= std::uint64_t{1} << i;
    all.planes[i] = first_bits(members_of(view)[i].state().plane_count);
  }
  ApartWalk{scene, view, share, writer, CellCache(scene.models)}.visit(root, all);
}

}  // namespace backcull
