// The survivors of one group, or of a few that are no larger together, a bit per triangle. The
// tests clear bits and the writers read them a word at a time, so neither branches on single
// triangles or clusters.
#pragma once

#include "clusters/walk.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

namespace backcull {

/// Triangles are numbered from the group's first.
class TriangleBits {
 public:
  static constexpr std::uint32_t word_bits = 64;

  /// None of these triangles.
  explicit TriangleBits(Range range);
  /// The triangles of the clusters that `clusters` selects.
  TriangleBits(layout::Node group, const ClusterBits& clusters);

  /// The group's first triangle within its mesh.
  std::uint32_t first_triangle() const { return first_triangle_; }

  /// Bits past the group's last triangle are clear, and there is at least one such bit.
  std::span<const std::uint64_t> words() const { return {words_.data(), word_count_}; }

  void clear(std::uint32_t triangle) {
    words_[triangle / word_bits] &= ~(std::uint64_t{1} << (triangle % word_bits));
  }

  /// Clears triangle first + i for each set bit i.
  void clear(std::uint32_t first, std::uint64_t bits) {
    const std::uint32_t shift = first % word_bits;
    words_[first / word_bits] &= ~(bits << shift);
    words_[first / word_bits + 1] &= ~(bits >> 1 >> (word_bits - 1 - shift));
  }

  /// Sets triangle first + i for each set bit i.
  void set(std::uint32_t first, std::uint64_t bits) {
    const std::uint32_t shift = first % word_bits;
    words_[first / word_bits] |= bits << shift;
    words_[first / word_bits + 1] |= bits >> 1 >> (word_bits - 1 - shift);
  }

  std::uint64_t count() const;

 private:
  std::uint32_t first_triangle_;
  std::uint32_t word_count_;
  std::array<std::uint64_t, layout::max_group_triangles / word_bits + 2> words_;
};

/// Calls `visit(i)` for each set bit i.
template <class Visit>
void for_each_bit(std::uint64_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<std::uint32_t>(std::countr_zero(bits)));
}

}  // namespace backcull
