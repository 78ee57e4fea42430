#include "visibility/seen_bits.hpp"

namespace backcull {

bool SeenBits::any_in(std::uint32_t node) const {
  // Where the first set bit lies cannot be guessed, so it looks only after each group's worth.
  std::uint32_t first = nodes[node].first;
  const std::uint32_t end = nodes[node].end;
  std::uint32_t found = 0;
  do {
    const std::uint32_t stop = std::min(end, first + layout::node_width * layout::block_width);
    for (; first < stop; first += 32) found |= word(first, end);
  } while (first < end && found == 0);
  return found != 0;
}

std::uint32_t SeenBits::among_children(std::uint32_t node, std::uint32_t child_count) const {
  std::uint32_t children = 0;
  for (std::uint32_t i = 0; i < child_count; ++i) {
    children |= static_cast<std::uint32_t>(any_in(nodes[node].first_child + i)) << i;
  }
  return children;
}

std::uint32_t SeenBits::of_group(std::uint32_t node, ClusterBits& bits) const {
  bits = {};
  std::uint32_t blocks = 0;
  auto [first, end, first_child] = nodes[node];
  for (std::uint32_t b = 0; first < end; ++b, first += layout::block_width) {
    bits[b] = word(first, end);
    blocks |= static_cast<std::uint32_t>(bits[b] != 0) << b;
  }
  return blocks;
}

}  // namespace backcull
