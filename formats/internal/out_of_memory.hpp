// The runtime and the reader return their errors, so that they build without exceptions. Only the
// standard library's allocations throw in them, and only in a build that has exceptions.
#pragma once

#include <backcull/result.hpp>

namespace backcull {

/// The message is short enough to need no allocation.
inline Error out_of_memory() noexcept {
  return {ErrorCode::out_of_memory, "out of memory"};
}

/// Runs `body`, and returns a failed allocation as an Error. `Return` is a Result or an optional
/// Error.
template <class Return, class Body>
Return allocating(const Body& body) noexcept {
#ifdef __cpp_exceptions
  try {
    return body();
  } catch (...) {
    return out_of_memory();
  }
#else
  return body();
#endif
}

}  // namespace backcull
