// How checks that tests and fuzzers share report a broken promise.
#pragma once

#include <stdexcept>

namespace backcull::test {

/// The exception fails a test, and ends a fuzzer with the input saved.
inline void expect(bool condition, const char* promise) {
  if (!condition) throw std::logic_error(promise);
}

}  // namespace backcull::test
