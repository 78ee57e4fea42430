// Plain vertex-cache order: what the baker falls back on, and what the tools measure it against.
// A target that includes this must link meshoptimizer.
#pragma once

#include <meshoptimizer.h>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace backcull {

/// The triangles, by their numbers, in the order of meshopt_optimizeVertexCache().
inline std::vector<std::uint32_t> cache_order(std::span<const std::uint32_t> indices,
                                              std::size_t vertex_count) {
  // Its time grows with the square of the triangles at one vertex, so a hub counts as several.
  constexpr std::uint32_t most_uses = 256;
  std::vector<std::uint32_t> corners(indices.begin(), indices.end());
  std::vector<std::pair<std::uint32_t, std::uint32_t>> hubs(vertex_count);
  for (std::uint32_t& corner : corners) {
    auto& [uses, stand_in] = hubs[corner];
    if (uses % most_uses == 0) {
      stand_in = uses == 0 ? corner : static_cast<std::uint32_t>(vertex_count++);
    }
    ++uses;
    corner = stand_in;
  }
  std::vector<std::uint32_t> ordered(corners.size());
  meshopt_optimizeVertexCache(ordered.data(), corners.data(), corners.size(), vertex_count);

  // It returns indices and not an order, so each triangle is found again, in a list of those that
  // have its first corner.
  std::vector<std::uint32_t> firsts(vertex_count);
  std::vector<std::uint32_t> next(corners.size() / 3);
  for (auto t = static_cast<std::uint32_t>(next.size()); t-- > 0;) {
    next[t] = std::exchange(firsts[corners[3 * std::size_t{t}]], t);
  }
  std::vector<std::uint32_t> order(next.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    std::uint32_t* link = &firsts[ordered[3 * i]];
    while (corners[3 * std::size_t{*link} + 1] != ordered[3 * i + 1] ||
           corners[3 * std::size_t{*link} + 2] != ordered[3 * i + 2]) {
      link = &next[*link];
    }
    order[i] = std::exchange(*link, next[*link]);
  }
  return order;
}

}  // namespace backcull
