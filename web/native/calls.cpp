#include "calls.hpp"

#include <cstdlib>

namespace backcull::web {

void reply_with(Error error) {
  static Error last;
  last = std::move(error);
  Reply().number(static_cast<int>(last.code)).array(last.message);
}

BACKCULL_WEB_EXPORT(numbersAddress)()->double* {
  return numbers.data();
}

/// Aligned as Asset::open_memory() likes it. Null if there is no room.
BACKCULL_WEB_EXPORT(allocate)(std::size_t size)->void* {
  constexpr std::size_t alignment = 64;
  return std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
}

BACKCULL_WEB_EXPORT(release)(void* memory)->void {
  std::free(memory);
}

}  // namespace backcull::web
