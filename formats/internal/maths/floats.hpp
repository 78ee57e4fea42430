// Floating point as IEEE 754 has it, whatever the program around the libraries has chosen.
#pragma once

#include <cfenv>
#include <cmath>
#include <concepts>
#include <limits>

#if defined(__MINGW32__) && defined(__SSE2__)
#include <xmmintrin.h>
#endif

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__) || defined(_M_FP_FAST)
#error \
    "backcull's bounds need exact floating point: end its flags with -fno-fast-math or /fp:precise"
#endif

namespace backcull {

/// Stands in for the standard's function, which a debug build does not inline. The linker may then
/// pick the program's copy, and under -ffast-math that one is always true.
template <std::floating_point Real>
bool is_finite(Real value) {
  return std::abs(value) <= std::numeric_limits<Real>::max();
}

/// While it lives, this thread rounds to nearest, keeps denormals and traps nothing. Linking with
/// -ffast-math makes a whole program flush denormals to zero.
class DefaultFloatModes {
 public:
  DefaultFloatModes() {
    std::fegetenv(&callers_);
    std::fesetenv(FE_DFL_ENV);
#if defined(__MINGW32__) && defined(__SSE2__)
    _mm_setcsr(_MM_MASK_MASK);  // MinGW's default resets only the x87 unit.
#endif
  }
  DefaultFloatModes(const DefaultFloatModes&) = delete;
  DefaultFloatModes& operator=(const DefaultFloatModes&) = delete;
  ~DefaultFloatModes() {
    std::fesetenv(&callers_);
  }

 private:
  std::fenv_t callers_{};
};

}  // namespace backcull
