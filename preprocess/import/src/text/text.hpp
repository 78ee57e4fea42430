// Encodings: whatever a file was saved as, readers see UTF-8.
#pragma once

#include "encoding.hpp"
#include "read_number.hpp"

#include <algorithm>
#include <charconv>
#include <string>
#include <string_view>

namespace backcull::importing {

/// Whether the bytes start like UTF-16 or UTF-32, with or without a byte-order mark.
bool is_wide_text(std::string_view bytes);

/// Removes a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Other bytes stay as they are.
void decode_text(std::string& bytes);

/// `text` itself if it is UTF-8; otherwise its reading as Latin-1, which loses no byte.
std::string as_utf8(std::string_view text);

/// One line of UTF-8 with no control characters, safe to print.
std::string one_line(std::string_view text);

/// A file's own text, shortened and in quotes, for a message.
std::string excerpt(std::string_view text);

/// Undoes a URI's escapes, such as "%20". A '%' that starts none stays.
std::string decode_percents(std::string_view uri);

/// Whether all of `text` is one number, which then is in `value`.
template <class T, class... Base>
bool parse_whole(std::string_view text, T& value, Base... base) {
  const auto [end, error] = read_number(text.data(), text.data() + text.size(), value, base...);
  return error == std::errc{} && end == text.data() + text.size();
}

constexpr char lower_case(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string lower_case(std::string_view text);

/// Whether `word` is the lower-case `keyword` in any letter case.
inline bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                    [](char a, char b) { return lower_case(a) == b; });
}

/// Whether `word` is one of the lower-case, space-separated `keywords`, in any letter case.
bool is_one_of(std::string_view word, std::string_view keywords);

}  // namespace backcull::importing
