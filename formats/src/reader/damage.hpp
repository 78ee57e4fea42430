// How the reader's steps say that a file is corrupt.
#pragma once

#include <backcull/result.hpp>

#include <string>

namespace backcull {

/// What is wrong, or null if nothing is.
using Damage = const char*;

inline Error corrupt(Damage damage) {
  return {ErrorCode::corrupt, std::string("corrupt: ") + damage};
}

}  // namespace backcull

/// Returns `damage` from the function, unless the condition holds.
#define BACKCULL_CHECK(condition, damage) \
  if (!(condition)) return damage

/// Returns from the function whatever a step finds wrong.
#define BACKCULL_STEP(step) \
  if (auto step_fault = (step)) return step_fault
