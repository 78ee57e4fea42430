// Numbering vertices for GPUs that shade them in aligned groups of four.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace backcull {

/// The vertices that `indices` names, in nearly the order of first use, and with those of each
/// group of four used at about the same places in the index buffer.
std::vector<std::uint32_t> group_vertices(std::span<const std::uint32_t> indices,
                                          std::size_t vertex_count);

}  // namespace backcull
