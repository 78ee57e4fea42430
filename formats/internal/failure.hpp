// Inside the offline libraries an error unwinds as a Failure; each public call turns it into a
// Result. The tools turn a Result back into a Failure.
#pragma once

#include "out_of_memory.hpp"

#include <backcull/export.h>
#include <backcull/result.hpp>

#include <stdexcept>
#include <string>
#include <utility>

namespace backcull {

/// Visible, since on macOS one shared library could not otherwise catch another's.
class BACKCULL_VISIBLE Failure : public std::runtime_error {
 public:
  Failure(ErrorCode code, std::string message)
      : std::runtime_error(message), error_{code, std::move(message)} {}
  const Error& error() const noexcept { return error_; }

 private:
  Error error_;
};

inline void require(bool condition, ErrorCode code, const char* message) {
  if (!condition) throw Failure(code, message);
}

inline void require_argument(bool condition, const char* message) {
  require(condition, ErrorCode::invalid_argument, message);
}

template <class T>
T value_or_throw(Result<T> result) {
  if (!result) throw Failure(result.error().code, result.error().message);
  return *std::move(result);
}

/// Runs `body`, and returns what it throws as an Error. `Return` is a Result or optional<Error>.
template <class Return, class Body>
Return guarded(const Body& body) noexcept {
  return allocating<Return>([&]() -> Return {
    try {
      return body();
    } catch (const Failure& failure) {
      return failure.error();
    }
  });
}

}  // namespace backcull
