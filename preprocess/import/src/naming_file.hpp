// How the library's calls end: whatever was thrown becomes an error that names the file.
#pragma once

#include <new>
#include <string_view>

#include "maths/floats.hpp"
#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing {

template <class Value, class Body>
Result<Value> naming_file(std::string_view path, const Body& body) noexcept {
  const DefaultFloatModes float_modes;
  const auto error = [path](ErrorCode code, std::string_view cause) {
    return Error{code, concat(one_line(path), ": ", one_line(cause))};
  };
  try {
    return body();
  } catch (const Failure& failure) {
    return error(failure.error().code, failure.what());
  } catch (const std::bad_alloc&) {
    return error(ErrorCode::out_of_memory, "ran out of memory while importing");
  } catch (const std::exception& exception) {
    return error(ErrorCode::bad_model, exception.what());
  }
}

}  // namespace backcull::importing
