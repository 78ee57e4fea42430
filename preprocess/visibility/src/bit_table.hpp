// A bit for each target and cell.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace backcull::visibility {

inline bool has_bit(std::span<const std::uint64_t> row, std::size_t column) {
  return (row[column / 64] >> column % 64 & 1) != 0;
}

inline void set_bit(std::span<std::uint64_t> row, std::size_t column) {
  row[column / 64] |= std::uint64_t{1} << column % 64;
}

inline void add_bits(std::span<std::uint64_t> row, std::span<const std::uint64_t> more) {
  for (std::size_t i = 0; i < row.size(); ++i) row[i] |= more[i];
}

inline int count_shared(std::span<const std::uint64_t> a, std::span<const std::uint64_t> b) {
  int count = 0;
  for (std::size_t i = 0; i < a.size(); ++i) count += std::popcount(a[i] & b[i]);
  return count;
}

/// Calls `visit(column)` for each bit that `row` has and `others` lacks.
template <class Visit>
void for_each_bit_but(std::span<const std::uint64_t> row, std::span<const std::uint64_t> others,
                      const Visit& visit) {
  for (std::uint32_t word = 0; word < row.size(); ++word) {
    for (std::uint64_t bits = row[word] & ~others[word]; bits != 0; bits &= bits - 1) {
      visit(64 * word + static_cast<std::uint32_t>(std::countr_zero(bits)));
    }
  }
}

/// Different threads may change different rows.
class BitTable {
 public:
  BitTable() = default;
  BitTable(std::size_t rows, std::size_t columns)
      : rows_(rows), width_((columns + 63) / 64), words_(rows * width_) {}

  std::size_t row_count() const { return rows_; }
  std::span<std::uint64_t> row(std::size_t r) { return {words_.data() + r * width_, width_}; }
  std::span<const std::uint64_t> row(std::size_t r) const {
    return {words_.data() + r * width_, width_};
  }
  bool has(std::size_t r, std::size_t column) const { return has_bit(row(r), column); }
  void set(std::size_t r, std::size_t column) { set_bit(row(r), column); }

 private:
  std::size_t rows_ = 0;
  std::size_t width_ = 0;
  std::vector<std::uint64_t> words_;
};

}  // namespace backcull::visibility
