// How the package's two WebAssembly modules are called; src/wasm/instance.ts is the other side.
// Whatever does not fit in a function's arguments or result goes through `numbers`.
#pragma once

#include "failure.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#ifdef __EMSCRIPTEN__
#define BACKCULL_WEB_EXPORT(name) extern "C" __attribute__((export_name(#name))) auto name
#else
#define BACKCULL_WEB_EXPORT(name) extern "C" auto backcull_web_##name
#endif

namespace backcull::web {

inline std::array<double, 128> numbers;

/// Writes results from the start of `numbers`. An array or a text is its address and its length.
class Reply {
 public:
  Reply& number(double value) {
    *next_++ = value;
    return *this;
  }
  Reply& each(std::span<const double> values) {
    for (const double value : values) number(value);
    return *this;
  }
  Reply& address(const void* memory) {
    return number(static_cast<double>(reinterpret_cast<std::uintptr_t>(memory)));
  }
  template <class Array>
  Reply& array(const Array& values) {
    return address(values.data()).number(static_cast<double>(values.size()));
  }

 private:
  double* next_ = numbers.data();
};

/// Replies with the error's code and message.
void reply_with(Error error);

/// Returns what `body` does. If that fails, it replies with the error and returns null or false.
template <class Body>
auto attempt(const Body& body) {
  decltype(body()) value{};
  auto error = guarded<std::optional<Error>>([&]() -> std::optional<Error> {
    value = body();
    return {};
  });
  if (error) reply_with(std::move(*error));
  return value;
}

}  // namespace backcull::web
