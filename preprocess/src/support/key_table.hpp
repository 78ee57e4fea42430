// A small open-addressing table for the stages' inner loops, where std::unordered_map's allocation
// per entry would take most of the bake.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace backcull {

/// Maps unsigned keys, other than the largest, to 32-bit values.
template <class Key>
class KeyTable {
 public:
  /// Empties the table, and makes room for this many keys.
  void reset(std::size_t keys) {
    const std::size_t size = std::bit_ceil(2 * keys + 2);
    shift_ = 64 - std::countr_zero(size);
    entries_.assign(size, {unused, 0});
  }

  /// The key's value, which becomes `value` if the key is new.
  std::uint32_t& find_or_add(Key key, std::uint32_t value) {
    auto slot = static_cast<std::size_t>((key * std::uint64_t{0x9E3779B97F4A7C15}) >> shift_);
    while (entries_[slot].key != key) {
      if (entries_[slot].key == unused) {
        entries_[slot] = {key, value};
        break;
      }
      slot = (slot + 1) & (entries_.size() - 1);
    }
    return entries_[slot].value;
  }

 private:
  static constexpr Key unused = std::numeric_limits<Key>::max();

  struct Entry {
    Key key;
    std::uint32_t value;
  };

  std::vector<Entry> entries_;
  int shift_ = 0;
};

}  // namespace backcull
