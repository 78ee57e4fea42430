// std::from_chars() for any type of number. The libc++ of macOS has it only for whole numbers.
#pragma once

#include <charconv>
#include <type_traits>

#ifdef BACKCULL_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace backcull {

template <class Number, class... Base>
std::from_chars_result read_number(const char* first, const char* last, Number& value,
                                   Base... base) {
#ifdef BACKCULL_FAST_FLOAT
  if constexpr (std::is_floating_point_v<Number>) {
    const auto [end, error] = fast_float::from_chars(first, last, value);
    return {end, error};
  } else
#endif
  {
    return std::from_chars(first, last, value, base...);
  }
}

}  // namespace backcull
