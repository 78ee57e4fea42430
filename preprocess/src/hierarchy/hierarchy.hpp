// The stage that gathers clusters into groups, and groups into a tree.
#pragma once

#include "bounds/bounds.hpp"

namespace backcull {

struct TreeNode {
  std::uint32_t first;             ///< Its clusters are Hierarchy::clusters from here,
  std::uint32_t end;               ///< up to here.
  std::vector<TreeNode> children;  ///< None for a group.
};

struct Hierarchy {
  std::vector<std::uint32_t> clusters;
  TreeNode root;
};

/// Cuts by place, which the frustum test wants, and by normal, which the facing test and the count
/// of draws want: each time along whichever varies most.
Hierarchy build_hierarchy(const Partition& partition, std::span<const Bounds> bounds);

/// Groups of consecutive clusters, for those that must keep their order.
Hierarchy build_hierarchy_in_order(const Partition& partition);

/// The groups, in order.
std::vector<const TreeNode*> list_groups(const TreeNode& root);

}  // namespace backcull
