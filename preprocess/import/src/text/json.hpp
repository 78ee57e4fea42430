// Checked access to JSON. Errors name the place, as in "accessors[3].count".
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "context.hpp"
#include "refusal.hpp"

namespace backcull::importing {

/// A value of a document, or the absence of one. The document must outlive it.
class Json {
 public:
  Json(const nlohmann::json* value, std::string place) : value_(value), place_(std::move(place)) {}

  /// False for a member that is absent or null.
  explicit operator bool() const { return value_ != nullptr; }
  /// Null if absent.
  const nlohmann::json* value() const { return value_; }
  /// An object's member. Members of an absent object are absent.
  Json operator[](std::string_view key) const;
  std::vector<std::string> keys() const;

  /// An array's length; 0 if it is absent.
  std::size_t size() const;
  Json item(std::size_t index) const;
  std::vector<Json> items() const;
  /// This value, as an index into `array`.
  std::size_t index_into(const Json& array) const;
  /// The item of `array` that this value is the index of.
  Json look_up(const Json& array) const { return array.item(index_into(array)); }

  /// From 0 to 2⁵³, so that sums of a few cannot overflow.
  std::uint64_t integer() const;
  std::uint64_t integer_or(std::uint64_t fallback) const { return *this ? integer() : fallback; }
  /// An array as long as `fallback`.
  std::vector<double> numbers_or(std::vector<double> fallback) const;
  /// False if absent.
  bool flag() const;
  /// Empty if absent.
  std::string_view text() const;
  /// Any value as text, for what is too unimportant to refuse a file over; empty if absent.
  std::string label() const;

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(place_, " ", parts...);
  }

 private:
  [[noreturn]] void refuse_type(std::string_view expected) const;

  const nlohmann::json* value_;
  std::string place_;
};

class JsonDocument {
 public:
  /// Parses text in any Unicode encoding. Comments and trailing padding are allowed.
  JsonDocument(std::string text, ImportContext& context);
  Json root() const { return {root_.get(), ""}; }

 private:
  std::shared_ptr<const nlohmann::json> root_;
};

}  // namespace backcull::importing
