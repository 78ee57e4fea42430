#include "triangles/triangle_bits.hpp"

namespace backcull {

TriangleBits::TriangleBits(Range range)
    : first_triangle_(range.first_triangle), word_count_(range.triangle_count / word_bits + 1) {
  std::fill_n(words_.begin(), word_count_ + 1, 0);
}

TriangleBits::TriangleBits(layout::Node group, const ClusterBits& clusters)
    : TriangleBits(group.range()) {
  // Wherever a run of clusters starts or ends, flip all later bits: at once within that word, and
  // afterwards in the words that follow.
  std::uint64_t before = 0;
  const auto flip_from = [&](std::uint32_t cluster) {
    const std::uint32_t triangle = group.cluster_start(cluster) - first_triangle_;
    words_[triangle / word_bits] ^= ~std::uint64_t{0} << (triangle % word_bits);
  };
  for (std::uint32_t b = 0; b < group.child_count(); b += 2) {
    const std::uint64_t two_blocks = clusters[b] | std::uint64_t{clusters[b + 1]} << 32;
    for_each_bit(two_blocks ^ (two_blocks << 1 | before),
                 [&](std::uint32_t i) { flip_from(b * layout::block_width + i); });
    before = two_blocks >> 63;
  }
  if (before != 0) flip_from(group.cluster_count());

  std::uint64_t carry = 0;
  for (std::uint32_t i = 0; i < word_count_; ++i) {
    words_[i] ^= carry;
    carry = 0 - (words_[i] >> 63);
  }
}

std::uint64_t TriangleBits::count() const {
  std::uint64_t sum = 0;
  for (const std::uint64_t word : words()) sum += std::popcount(word);
  return sum;
}

}  // namespace backcull
