#include "text/json.hpp"

#include <nlohmann/json.hpp>

#include <cmath>

#include "text/text.hpp"

namespace backcull::importing {
namespace {

// Without the library's own error code, or the token that it quotes, which may be a whole buffer.
std::string cause_of(const nlohmann::json::exception& error) {
  std::string_view cause = error.what();
  cause.remove_prefix(cause.find("] ") + 2);
  return one_line(cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200)));
}

}  // namespace

JsonDocument::JsonDocument(std::string text, ImportContext& context) {
  decode_text(text);
  text.resize(without_padding(text).size());
  const bool recoded = context.mend_encoding(text);
  try {
    root_ = std::make_shared<nlohmann::json>(nlohmann::json::parse(text, nullptr, true, true));
  } catch (const nlohmann::json::parse_error& error) {
    fail(error.byte > text.size() ? "the file is truncated" : "invalid JSON", ": ", cause_of(error),
         recoded ? " (the file is not in UTF-8, which may be the cause)" : "");
  } catch (const nlohmann::json::exception& error) {
    fail("invalid JSON: ", cause_of(error));
  }
  if (!root_->is_object()) fail("the JSON is not an object");
}

void Json::refuse_type(std::string_view expected) const {
  if (!value_) refuse("is missing");
  refuse("must be ", expected);
}

Json Json::operator[](std::string_view key) const {
  std::string place;
  place.reserve(place_.size() + 1 + key.size());
  place.append(place_).append(place_.empty() ? 0 : 1, '.').append(key);
  if (!value_) return {nullptr, std::move(place)};
  if (!value_->is_object()) refuse_type("an object");
  const auto member = value_->find(key);
  return {member == value_->end() || member->is_null() ? nullptr : &*member, std::move(place)};
}

std::vector<std::string> Json::keys() const {
  std::vector<std::string> names;
  if (!value_) return names;
  if (!value_->is_object()) refuse_type("an object");
  for (auto member = value_->begin(); member != value_->end(); ++member)
    names.push_back(member.key());
  return names;
}

std::size_t Json::size() const {
  if (value_ && !value_->is_array()) refuse_type("an array");
  return value_ ? value_->size() : 0;
}

Json Json::item(std::size_t index) const {
  return {index < size() ? &(*value_)[index] : nullptr, concat(place_, "[", index, "]")};
}

std::vector<Json> Json::items() const {
  std::vector<Json> all;
  all.reserve(size());
  for (std::size_t i = 0; i < size(); ++i) all.push_back(item(i));
  return all;
}

std::size_t Json::index_into(const Json& array) const {
  const std::uint64_t index = integer();
  if (index >= array.size()) {
    refuse("is index ", index, ", which is out of range: ", array.place_, " has ",
           counted(array.size(), "item"));
  }
  return index;
}

std::uint64_t Json::integer() const {
  const double number = value_ && value_->is_number() ? value_->get<double>() : -1;
  if (number < 0 || number > 0x1p53 || number != std::floor(number)) {
    refuse_type("a whole number from 0 to 2^53");
  }
  return static_cast<std::uint64_t>(number);
}

std::vector<double> Json::numbers_or(std::vector<double> fallback) const {
  if (!value_) return fallback;
  for (std::size_t i = 0; i < fallback.size(); ++i) {
    if (size() != fallback.size() || !(*value_)[i].is_number()) {
      refuse_type(counted(fallback.size(), "number"));
    }
    fallback[i] = (*value_)[i].get<double>();
  }
  return fallback;
}

bool Json::flag() const {
  if (value_ && !value_->is_boolean()) refuse_type("true or false");
  return value_ && value_->get<bool>();
}

std::string_view Json::text() const {
  if (!value_) return {};
  if (!value_->is_string()) refuse_type("a string");
  return value_->get_ref<const std::string&>();
}

std::string Json::label() const {
  if (!value_ || value_->is_structured()) return {};
  return value_->is_string() ? std::string(text()) : value_->dump();
}

}  // namespace backcull::importing
