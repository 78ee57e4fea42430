// The bits of baked visibility for one instance in one cell, as a walk reads them.
#pragma once

#include "layout/cull_layout.hpp"
#include "layout/pvs_layout.hpp"

#include <algorithm>

namespace backcull {

/// Bit i of word b stands for cluster 32b + i of a group.
using ClusterBits = std::array<std::uint32_t, layout::node_width>;

/// A node is known by its index into `nodes`.
struct SeenBits {
  const std::uint32_t* cell = nullptr;  ///< Null if the test is off; the rest is then unset.
  const layout::NodeClusters* nodes;
  std::uint32_t first_bit;
  const std::uint32_t* second_cell;  ///< That of a pair's other eye, or null.

  explicit operator bool() const { return cell != nullptr; }

  /// Those of 32 clusters from `first`, or up to `end`. There is room for reading past them.
  std::uint32_t word(std::uint32_t first, std::uint32_t end) const {
    const std::uint32_t bit = first_bit + first;
    std::uint64_t both;
    std::memcpy(&both, cell + bit / 32, sizeof both);
    if (second_cell != nullptr) {
      std::uint64_t more;
      std::memcpy(&more, second_cell + bit / 32, sizeof more);
      both |= more;
    }
    const std::uint64_t wanted = (std::uint64_t{1} << std::min(end - first, 32U)) - 1;
    return static_cast<std::uint32_t>(both >> bit % 32 & wanted);
  }

  bool any_in(std::uint32_t node) const;
  /// A bit for each of an inner node's children that holds something seen.
  std::uint32_t among_children(std::uint32_t node, std::uint32_t child_count) const;
  /// Fills `bits`, and returns a bit for each block that holds something seen.
  std::uint32_t of_group(std::uint32_t node, ClusterBits& bits) const;
};

}  // namespace backcull
