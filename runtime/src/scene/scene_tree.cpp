#include "scene/scene_tree.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace backcull {
namespace {

constexpr std::uint32_t node_room = SceneNode::width;
/// A node with fewer children is given up, and they find better places.
constexpr std::uint32_t fewest_children = 3;

/// Grows as the box's area does, but is not zero for one that is flat or thin, nor ever infinite.
double bulk_of(const Box& box) {
  const double girth = std::min(0x1p400, norm1(minus(box.high, box.low)));
  return girth * girth;
}

/// The child that grows least by taking the box. Its own bulk counts a little, so that a large
/// child does not take all that lies within it.
std::uint32_t best_child(const SceneNode& node, const Box& box) {
  std::uint32_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::uint32_t i = 0; i < node.count; ++i) {
    const Box own = node.box(i);
    const double cost = bulk_of(merge(own, box)) - 0.9375 * bulk_of(own);
    if (cost < least) best = i;
    least = std::min(least, cost);
  }
  return best;
}

}  // namespace

struct SceneTree::Entry {
  Box box = empty_box;
  SceneChild* child = nullptr;
  std::uint64_t triangles = 0;
  bool stale = false;
};

SceneTree::Entry SceneTree::entry_of(SceneSlot& slot) {
  return {world_box(slot.placed), &slot, slot.placed.mesh->triangle_count};
}

SceneTree::Entry SceneTree::entry_of(SceneNode& node) {
  Entry entry{.child = &node, .stale = node.stale != 0};
  for (std::size_t k = 0; k < 3; ++k) {
    entry.box.low[k] = std::ranges::min(node.low[k]);
    entry.box.high[k] = std::ranges::max(node.high[k]);
  }
  for (const std::uint64_t triangles : node.triangles) entry.triangles += triangles;
  return entry;
}

SceneTree::Entry SceneTree::entry_at(const SceneNode& node, std::uint32_t i) {
  return {node.box(i), node.children[i], node.triangles[i], (node.stale >> i & 1) != 0};
}

void SceneTree::put(SceneNode& node, std::uint32_t i, const Entry& entry) {
  node.set_box(i, entry.box);
  node.children[i] = entry.child;
  node.triangles[i] = entry.triangles;
  node.shown = (node.shown & ~(1U << i)) | std::uint32_t{entry.triangles != 0} << i;
  node.stale = (node.stale & ~(1U << i)) | std::uint32_t{entry.stale} << i;
  if (entry.child == nullptr) return;
  entry.child->parent = &node;
  entry.child->position = i;
}

void SceneTree::erase(SceneNode& node, std::uint32_t i) {
  put(node, i, entry_at(node, --node.count));
  put(node, node.count, {});
}

SceneNode& SceneTree::new_node(std::uint32_t level) {
  SceneNode& node = nodes_.take();
  node.level = level;
  for (std::uint32_t i = 0; i < node_room; ++i) put(node, i, {});
  return node;
}

void SceneTree::update_ancestors(SceneNode* node) {
  for (; node->parent != nullptr; node = node->parent) {
    put(*node->parent, node->position, entry_of(*node));
  }
  box_ = entry_of(*node).box;
}

// A split takes two from the children that nodes have beyond six, and each new child adds at most
// one. So there are no more splits than new slots, and twice the old nodes on their paths.
bool SceneTree::reserve(std::size_t count) {
  const std::uint64_t slots = count;
  const auto roots = static_cast<std::uint64_t>(std::bit_width(slots));
  if (root_ == nullptr) return nodes_.reserve(slots / (node_room - 1) + roots);
  const std::uint64_t met = std::min<std::uint64_t>(slots * (root_->level + 1), nodes_.size());
  return nodes_.reserve(slots + 2 * met + roots);
}

SceneNode& SceneTree::pack(std::span<SceneSlot* const> slots, std::uint32_t level) {
  SceneNode& node = new_node(level);
  while (!slots.empty()) {
    const std::size_t count = std::min(slots.size(), std::size_t{1} << level * SceneNode::shift);
    put(node, node.count++,
        level == 0 ? entry_of(*slots[0]) : entry_of(pack(slots.first(count), level - 1)));
    slots = slots.subspan(count);
  }
  return node;
}

void SceneTree::add(std::span<SceneSlot* const> slots) {
  size_ += slots.size();
  if (root_ != nullptr || slots.empty()) {
    for (SceneSlot* slot : slots) insert(entry_of(*slot), 0);
    return;
  }
  const auto bits = static_cast<std::uint32_t>(std::bit_width((slots.size() - 1) | 1));
  root_ = &pack(slots, (bits - 1) / SceneNode::shift);
  update_ancestors(root_);
}

void SceneTree::insert(Entry entry, std::uint32_t level) {
  SceneNode* node = root_;
  while (node->level > level) node = &node->node(best_child(*node, entry.box));
  for (; node->count == node_room; node = node->parent) {
    entry = entry_of(split(*node, entry));
    if (node == root_) {
      root_ = node->parent = &new_node(node->level + 1);
      node->position = root_->count++;
    }
    put(*node->parent, node->position, entry_of(*node));
  }
  put(*node, node->count++, entry);
  update_ancestors(node);
}

SceneNode& SceneTree::split(SceneNode& node, const Entry& extra) {
  constexpr std::uint32_t count = node_room + 1;
  std::array<Entry, count> entries;
  for (std::uint32_t i = node_room; i-- > 0;) {
    entries[i] = entry_at(node, i);
    erase(node, i);
  }
  entries.back() = extra;

  // Of all cuts across an axis, take that which leaves the least bulk.
  std::array<std::uint8_t, count> order{0, 1, 2, 3, 4, 5, 6, 7, 8};
  std::array<std::uint8_t, count> best_order = order;
  std::uint32_t best_cut = count / 2;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < 3; ++k) {
    // It is NaN for an infinite box, which the standard's sorts may not be given.
    const auto middle = [&](std::uint32_t i) {
      return entries[order[i]].box.low[k] + entries[order[i]].box.high[k];
    };
    for (std::uint32_t i = 1; i < count; ++i) {
      for (std::uint32_t j = i; j > 0 && middle(j) < middle(j - 1); --j) {
        std::swap(order[j], order[j - 1]);
      }
    }
    for (std::uint32_t cut = fewest_children; cut + fewest_children <= count; ++cut) {
      std::array<Box, 2> sides{empty_box, empty_box};
      for (std::uint32_t i = 0; i < count; ++i) {
        Box& side = sides[i < cut ? 0 : 1];
        side = merge(side, entries[order[i]].box);
      }
      const double cost = bulk_of(sides[0]) + bulk_of(sides[1]);
      if (cost >= least) continue;
      least = cost;
      best_order = order;
      best_cut = cut;
    }
  }

  SceneNode& other = new_node(node.level);
  for (std::uint32_t i = 0; i < count; ++i) {
    SceneNode& side = i < best_cut ? node : other;
    put(side, side.count++, entries[best_order[i]]);
  }
  return other;
}

void SceneTree::remove(SceneSlot& slot) {
  --size_;
  SceneNode* node = slot.parent;
  erase(*node, slot.position);

  // Without the memory to place their children anew, thin nodes stay until they are empty.
  const std::uint64_t depth = root_->level + 2;
  SceneNode* given_up = nullptr;  // A list, through `parent`.
  while (node != root_ && node->count < fewest_children &&
         (node->count == 0 || nodes_.reserve(fewest_children * depth * depth))) {
    SceneNode* parent = node->parent;
    erase(*parent, node->position);
    node->parent = given_up;
    given_up = std::exchange(node, parent);
  }
  update_ancestors(node);
  for (; given_up != nullptr; given_up = node) {
    for (std::uint32_t i = 0; i < given_up->count; ++i) {
      insert(entry_at(*given_up, i), given_up->level);
    }
    node = given_up->parent;
    nodes_.give_back(*given_up);
  }

  while (root_ != nullptr && root_->count <= (root_->level > 0 ? 1U : 0U)) {
    nodes_.give_back(*root_);
    root_ = root_->count > 0 ? &root_->node(0) : nullptr;
    if (root_ != nullptr) root_->parent = nullptr;
  }
}

void SceneTree::set_hidden(SceneSlot& slot, bool hidden) {
  Entry entry = entry_of(slot);
  if (hidden) entry.triangles = 0;
  put(*slot.parent, slot.position, entry);
  update_ancestors(slot.parent);
}

void SceneTree::note_move(const SceneSlot& slot) {
  const Box box = world_box(slot.placed);
  slot.parent->set_box(slot.position, box);
  // Its ancestors only grow here, which keeps them correct until refit() makes them tight.
  for (const SceneNode* node = slot.parent; node->parent != nullptr; node = node->parent) {
    SceneNode& parent = *node->parent;
    const Box before = parent.box(node->position);
    const Box after = merge(box, before);
    const std::uint32_t bit = 1U << node->position;
    if (after.low == before.low && after.high == before.high && (parent.stale & bit) != 0) return;
    parent.set_box(node->position, after);
    parent.stale |= bit;
  }
}

void SceneTree::refit(SceneNode& node) {
  for (std::uint32_t stale = node.stale; stale != 0;) {
    const std::uint32_t i = pop_bit(stale);
    refit(node.node(i));
    put(node, i, entry_of(node.node(i)));
  }
}

void SceneTree::refit() {
  if (root_ == nullptr) return;
  refit(*root_);
  update_ancestors(root_);
}

}  // namespace backcull
