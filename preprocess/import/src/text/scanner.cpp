#include "text/scanner.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>

#include "read_number.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

constexpr std::size_t npos = std::string_view::npos;

// What word processors, web pages and joined files leave between words: no-break, narrow,
// zero-width and ideographic spaces, a byte-order mark, and Latin-1's no-break space.
constexpr std::array<std::string_view, 6> wide_blanks{
    "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xE3\x80\x80", utf8_mark, "\xA0"};

bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}

std::string_view without_plus(std::string_view word) {
  return word.size() > 1 && word[0] == '+' && word[1] != '-' ? word.substr(1) : word;
}

std::optional<double> parse_double(std::string_view word) {
  word = without_plus(word);
  double value = 0;
  const auto [end, error] = read_number(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument || end != word.data() + word.size()) return std::nullopt;
  if (error == std::errc{}) return value;
  const bool tiny = word.find("e-") != npos || word.find("E-") != npos;
  return tiny ? 0.0 : HUGE_VAL;
}

}  // namespace

Scanner::Scanner(std::string_view text, ImportContext& context) : text_(text), context_(context) {}

bool Scanner::next_line() {
  do {
    position_ = line_end_;
    if (position_ == text_.size()) return false;
    if (line_number_ > 0) position_ += text_.substr(position_, 2) == "\r\n" ? 2 : 1;
    ++line_number_;
    line_end_ = position_;
    while (line_end_ < text_.size() && !is_line_end(text_[line_end_])) ++line_end_;
  } while (!line_has_more());
  return true;
}

std::size_t Scanner::blank_length(std::size_t position) const {
  const auto byte = static_cast<unsigned char>(text_[position]);
  if (byte < 0x80) return byte <= ' ' ? 1 : 0;
  for (const std::string_view blank : wide_blanks) {
    if (text_.substr(position).starts_with(blank)) return blank.size();
  }
  return 0;
}

void Scanner::skip_blanks() {
  while (position_ < line_end_) {
    const std::size_t length = blank_length(position_);
    if (length == 0) return;
    position_ += length;
  }
}

bool Scanner::line_has_more() {
  skip_blanks();
  return position_ < line_end_ && text_[position_] != '#';
}

std::string_view Scanner::word() {
  if (!line_has_more()) return {};
  const std::size_t start = position_;
  while (position_ < line_end_ && blank_length(position_) == 0) {
    // Old Windows programs print NaN as "1.#QNAN", which is no comment.
    if (text_[position_] == '#' && text_[position_ - 1] != '.') break;
    ++position_;
  }
  return text_.substr(start, position_ - start);
}

std::string_view Scanner::word_on_any_line() {
  return line_has_more() || next_line() ? word() : std::string_view();
}

std::string_view Scanner::rest_of_line() {
  skip_blanks();
  const std::string_view rest = text_.substr(position_, line_end_ - position_);
  position_ = line_end_;
  return without_padding(rest);
}

bool Scanner::on_last_line() const {
  return without_padding(after_line()).empty();
}

double Scanner::number(std::string_view word) {
  const std::optional<double> plain = parse_double(word);
  const double value = plain ? *plain : unusual_number(word);
  saw_decimal_point_ = saw_decimal_point_ || word.find('.') != npos;
  if (saw_decimal_point_ && saw_decimal_comma_) {
    fail_here(
        "the file has numbers with a decimal point and numbers with a comma, so a comma may "
        "or may not separate thousands: export it with points only");
  }
  return value;
}

double Scanner::unusual_number(std::string_view word) {
  if (word.empty()) fail_here("a number is missing");
  if (without_plus(word).starts_with("1.#") || word.starts_with("-1.#")) return std::nan("");
  const std::size_t comma = word.find(',');
  if (comma == npos) fail_here(excerpt(word), " is not a number");

  std::string with_point(word);
  with_point[comma] = '.';
  const std::optional<double> value = parse_double(with_point);
  if (!value || comma + 1 == word.size()) {
    fail_here(excerpt(word), " is not a number: separate values with spaces, not commas");
  }
  if (!saw_decimal_comma_) {
    context_.warn(
        concat("read commas as decimal points, as in ", excerpt(word), " on line ", line_number_));
  }
  saw_decimal_comma_ = true;
  return *value;
}

std::int64_t Scanner::integer(std::string_view word) {
  std::int64_t value = 0;
  if (parse_whole(without_plus(word), value)) return value;

  // Scripts that keep a whole mesh in one array of floats write "3.0" and "3.000e+00".
  if (word.empty()) fail_here("a number is missing");
  const std::optional<double> real = parse_double(word);
  if (!real || *real != std::floor(*real)) fail_here(excerpt(word), " is not a whole number");
  if (std::abs(*real) > 0x1p53) fail_here(excerpt(word), " is out of range");
  return static_cast<std::int64_t>(*real);
}

std::uint32_t Scanner::index(std::string_view word) {
  const std::int64_t value = integer(word);
  if (value < 0 || value > std::numeric_limits<std::uint32_t>::max()) {
    fail_here("the index or count ", value, " is out of range");
  }
  return static_cast<std::uint32_t>(value);
}

void Scanner::check_no_holes() const {
  // Some exporters pad names with zeros up to the line's end, and that is harmless.
  constexpr std::array<char, 256> hole{};
  const std::size_t found = without_padding(text_).find(std::string_view(hole.data(), hole.size()));
  if (found != npos)
    fail("the file is damaged, or is not text: it has a run of zeros at byte ", found);
}

}  // namespace backcull::importing
