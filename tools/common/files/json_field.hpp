// Typed values out of JSON that people write.
#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

/// Reads the value of one key. What does not fit throws std::runtime_error, naming the key.
class Field {
 public:
  Field(std::string_view key, const nlohmann::json& value) : key_(key), value_(value) {}

  std::string_view key() const { return key_; }

  double number() const {
    if (!value_.is_number()) fail("a number");
    return value_.get<double>();
  }

  std::uint32_t whole_number() const {
    const double value = number();
    if (value < 0 || value > std::numeric_limits<std::uint32_t>::max() ||
        value != std::floor(value)) {
      fail("a whole number, 0 or more");
    }
    return static_cast<std::uint32_t>(value);
  }

  std::vector<Field> elements() const {
    if (!value_.is_array()) fail("an array");
    std::vector<Field> fields;
    for (const nlohmann::json& element : value_) fields.emplace_back(key_, element);
    return fields;
  }

  std::vector<Field> members() const {
    if (!value_.is_object()) fail("an object");
    std::vector<Field> fields;
    for (auto member = value_.begin(); member != value_.end(); ++member) {
      fields.emplace_back(member.key(), member.value());
    }
    return fields;
  }

  template <std::size_t count>
  std::array<double, count> numbers() const {
    if (!value_.is_array() || value_.size() != count) {
      fail(fmt::format("an array of {} numbers", count));
    }
    std::array<double, count> values{};
    for (std::size_t i = 0; i < count; ++i) values[i] = Field(key_, value_[i]).number();
    return values;
  }

  std::array<std::uint32_t, 2> size() const {
    if (!value_.is_array() || value_.size() != 2) fail("[width, height]");
    return {Field(key_, value_[0]).whole_number(), Field(key_, value_[1]).whole_number()};
  }

  bool boolean() const {
    if (!value_.is_boolean()) fail("true or false");
    return value_.get<bool>();
  }

  bool is(const char* text) const { return value_ == text; }

  [[noreturn]] void fail(std::string_view expected) const {
    const std::string found = value_.dump(-1, ' ', true);
    throw std::runtime_error(fmt::format("\"{}\": expected {}, found {:.60}{}", key_, expected,
                                         found, found.size() > 60 ? "..." : ""));
  }

 private:
  std::string_view key_;
  const nlohmann::json& value_;
};

}  // namespace backcull::tools
