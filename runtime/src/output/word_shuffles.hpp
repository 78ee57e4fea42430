// A table that picks words out of a vector, for processors that cannot compress one.
#pragma once

#include "view/local_view.hpp"

#include <array>

namespace backcull {

/// For each choice among eight 16-bit words, the byte shuffle that brings them to the front and
/// widens them to 32 bits. The second half of each is for a second copy of the words.
alignas(64) inline constexpr auto word_shuffles = [] {
  constexpr std::uint8_t zero = 0x80;
  std::array<std::array<std::uint8_t, 32>, 256> shuffles{};
  for (std::uint32_t choice = 0; choice < shuffles.size(); ++choice) {
    shuffles[choice].fill(zero);
    for (std::uint32_t left = choice, byte = 0; left != 0; byte += 4) {
      const std::uint32_t word = pop_bit(left);
      shuffles[choice][byte] = static_cast<std::uint8_t>(2 * word);
      shuffles[choice][byte + 1] = static_cast<std::uint8_t>(2 * word + 1);
    }
  }
  return shuffles;
}();

}  // namespace backcull
