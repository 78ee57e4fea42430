// What is known so far of the cells from which each target is seen.
#pragma once

#include "bit_table.hpp"
#include "cells/cell_tree.hpp"

namespace backcull::visibility {

/// What bits are kept for: sets of the world's triangles.
struct Targets {
  Partition triangles;
  std::vector<std::uint32_t> of_triangle;
};

/// A sight that showed something new. There is likely more to find close to it.
struct Lead {
  Sight sight;
  float gap = 0;  ///< How far along it an obstacle is close by, if that is known.
};

/// A round of work that finds leads in parallel lists them by its pieces.
using LeadsByPiece = std::vector<std::vector<Lead>>;

struct Findings {
  const World& world;
  const Tracer& tracer;
  const CellTree& cells;
  const Targets& targets;
  BitTable& seen;  ///< A row for each target, and a column for each cell.

  bool is_new(const Sight& sight) const {
    const std::uint32_t target = targets.of_triangle[sight.triangle];
    bool fresh = false;
    cells.for_each_cell(sight, [&](std::uint32_t cell) { fresh |= !seen.has(target, cell); });
    return fresh;
  }

  /// Returns whether it was new. Different threads may add sights of different targets.
  bool add(const Sight& sight) const {
    const std::uint32_t target = targets.of_triangle[sight.triangle];
    bool fresh = false;
    cells.for_each_cell(sight, [&](std::uint32_t cell) {
      fresh |= !seen.has(target, cell);
      seen.set(target, cell);
    });
    return fresh;
  }
};

/// Takes the rays that were just cast, from any thread. Throws if cancelled.
using OnRays = std::function<void(double)>;

}  // namespace backcull::visibility
