#include "console/flag_values.hpp"

#include "console/console.hpp"
#include "read_number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

namespace backcull::tools {
namespace {

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

std::optional<double> to_number(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result result = read_number(text.data(), end, value);
  if (result.ec != std::errc{} || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace

void reject_value(std::string_view flag, std::string_view expected, std::string_view text) {
  throw UsageError(fmt::format("{}: expected {}, found \"{}\"", flag, expected, text));
}

std::vector<std::string_view> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  while (true) {
    const std::size_t end = text.find_first_of(separators);
    parts.push_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

double parse_number(std::string_view flag, std::string_view text) {
  const std::optional<double> value = to_number(text);
  if (!value) reject_value(flag, "a finite number", text);
  return *value;
}

std::vector<double> parse_numbers(std::string_view flag, std::string_view text, std::size_t count) {
  const std::vector<std::string_view> parts = split_list(text, ",");
  if (parts.size() != count) {
    reject_value(flag, fmt::format("{} numbers with commas between", count), text);
  }
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = parse_number(flag, parts[i]);
  return values;
}

std::uint32_t parse_count(std::string_view flag, std::string_view text, std::uint32_t least,
                          std::uint32_t most) {
  const std::optional<double> value = to_number(text);
  if (!value || *value < least || *value > most || *value != std::floor(*value)) {
    reject_value(flag, fmt::format("a whole number from {} to {}", least, most), text);
  }
  return static_cast<std::uint32_t>(*value);
}

double parse_not_negative(std::string_view flag, std::string_view text) {
  const double cost = parse_number(flag, text);
  if (cost < 0) reject_value(flag, "0 or more", text);
  return cost;
}

std::uint64_t parse_mebibytes(std::string_view flag, std::string_view text) {
  return std::uint64_t{parse_count(flag, text, 1, UINT32_MAX)} << 20;
}

std::chrono::milliseconds parse_seconds(std::string_view flag, std::string_view text) {
  const double seconds = parse_number(flag, text);
  if (seconds < 0.001 || seconds > 1e6) reject_value(flag, "0.001 to 1000000 seconds", text);
  return std::chrono::milliseconds(std::llround(1000 * seconds));
}

Vector3 parse_point(std::string_view flag, std::string_view text) {
  const std::vector<double> values = parse_numbers(flag, text, 3);
  return {values[0], values[1], values[2]};
}

Plane parse_plane(std::string_view flag, std::string_view text) {
  const std::vector<double> values = parse_numbers(flag, text, 4);
  return {values[0], values[1], values[2], values[3]};
}

std::vector<Vector3> parse_polygon(std::string_view flag, std::string_view text) {
  std::vector<Vector3> corners;
  for (const std::string_view part : split_list(text, ":"))
    corners.push_back(parse_point(flag, part));
  return corners;
}

std::array<std::uint32_t, 2> parse_size(std::string_view flag, std::string_view text) {
  const std::vector<std::string_view> parts = split_list(text, "x,");
  if (parts.size() != 2) reject_value(flag, "a size such as 1920x1080", text);
  return {parse_count(flag, parts[0], 1, UINT32_MAX), parse_count(flag, parts[1], 1, UINT32_MAX)};
}

std::pair<std::string, std::string> parse_property(std::string_view flag, std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == 0 || equals == std::string_view::npos) reject_value(flag, "KEY=VALUE", text);
  return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

}  // namespace backcull::tools
