// How every backcull call reports failure. No exception leaves the libraries.
#pragma once

#include <optional>
#include <string>
#include <utility>

namespace backcull {

/// The kind of a failure.
enum class ErrorCode {
  io = 1,            ///< The operating system refused to read or write.
  not_bcull,         ///< The bytes are not a .bcull file.
  newer_version,     ///< The file needs a later release.
  truncated,         ///< The file is shorter than it says.
  corrupt,           ///< The checksum or the structure is wrong.
  out_of_memory,     ///< An allocation failed.
  invalid_argument,  ///< The caller's arrays or options are wrong.
  bad_model,         ///< A model file cannot be imported.
  cancelled,         ///< The progress callback asked to stop.
  mismatch,          ///< Cull data was baked for other triangles than those given.
};

/// A failure, and what to tell the user.
struct Error {
  ErrorCode code = ErrorCode::invalid_argument;
  std::string message;  ///< One line, with the cause and the file's name where there is one.
};

/// A value, or the error that prevented it. Test it before dereferencing it.
template <class T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  Result(Error error) : error_(std::move(error)) {}

  explicit operator bool() const noexcept { return value_.has_value(); }
  T& operator*() & noexcept { return *value_; }
  const T& operator*() const& noexcept { return *value_; }
  T operator*() && noexcept { return std::move(*value_); }
  T* operator->() noexcept { return &*value_; }
  const T* operator->() const noexcept { return &*value_; }
  const Error& error() const noexcept { return error_; }

 private:
  std::optional<T> value_;
  Error error_;
};

}  // namespace backcull
