// The stage that writes the section as layout/pvs_layout.hpp lays it out.
#pragma once

#include "bit_table.hpp"
#include "cells/cell_tree.hpp"

namespace backcull::visibility {

/// An instance's clusters among the targets.
struct InstanceTargets {
  std::uint32_t first = 0;
  std::uint32_t count = 0;  ///< 0 unless it is still.
  bool see_through = false;
};

/// Bits nearly always pack into less than this part of their size.
inline constexpr double packed_part = 0.5;

/// What write_section() should then make of so many.
double likely_size(std::size_t instances, std::size_t splits, std::size_t cells,
                   std::size_t targets);

std::vector<std::byte> write_section(const UnitSpace& space, const CellTree& cells,
                                     std::span<const InstanceTargets> instances,
                                     const BitTable& seen);

}  // namespace backcull::visibility
