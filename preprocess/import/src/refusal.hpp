// How readers give up. import_model() catches the exception and adds the file's name.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include "failure.hpp"

namespace backcull::importing {

/// Joins strings and integers.
template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  const auto append = [&text](const auto& part) {
    if constexpr (std::is_integral_v<std::remove_cvref_t<decltype(part)>>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

template <class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
  throw Failure(ErrorCode::bad_model, concat(parts...));
}

/// "1 point", "2 points".
inline std::string counted(std::uint64_t count, std::string_view noun) {
  return concat(count, " ", noun, count == 1 ? "" : "s");
}

/// The answer to a question that is no reason to refuse a file.
template <class Answer, class Question>
Answer or_if_malformed(Answer otherwise, const Question& question) {
  try {
    return question();
  } catch (const Failure&) {
    return otherwise;
  }
}

}  // namespace backcull::importing
