// Make has an escape for most signs, but Ninja takes the backslash as part of the name for all but
// a space, '#' and ':'. So other signs are worked around, warned of or refused.
#include "bake/depfile.hpp"

#include "files/files.hpp"
#include "platform/file_system.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <string>

namespace backcull::tools {
namespace {

bool has_any(const Path& path, const char* signs) {
  return path.generic_string().find_first_of(signs) != std::string::npos;
}

bool is_spellable(const Path& path) {
  const std::string name = path.generic_string();
  return !has_any(path, "\n\r\t\v\f;|") && name.find_last_of("\\:& ") != name.size() - 1 &&
         name.find("\\#") == std::string::npos && name.find("\\:") == std::string::npos;
}

std::string escaped(const Path& path) {
  // Every tool takes a drive's colon as it is.
  std::string text = path.root_name().generic_string();
  std::size_t backslashes = 0;
  for (const char c : path.generic_string().substr(text.size())) {
    // Backslashes are literal, except that those before a space pair up.
    if (c == ' ') text.append(backslashes, '\\');
    if (c == ' ' || c == '#' || c == ':') text += '\\';
    if (c == '$') text += '$';
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

/// Make would take "~name" for a home folder, and ".NAME" for a directive.
std::string escaped_input(const Path& path) {
  const std::string name = path.lexically_normal().string();
  const bool special = name.starts_with('~') || (name.starts_with('.') && !has_any(name, "/"));
  return escaped(special ? platform::from_root(path) : path);
}

/// Make takes "[ab]" for a pattern, and falls back on the name itself only if nothing matches.
bool may_match_another(const Path& path) {
  const std::string name = path.string();
  const std::size_t open = name.find('[');
  const std::size_t close = name.find(']', open);
  if (close == std::string::npos) return false;
  if (name.find_first_of("[]", close + 1) != std::string::npos) return true;
  for (char c = ' '; c <= '~'; ++c) {
    if (c != '/' && platform::is_present(name.substr(0, open) + c + name.substr(close + 1)))
      return true;
  }
  return false;
}

/// With '=' in the first name after the colon, Make would take the rule for a variable.
std::vector<Path> in_rule_order(std::vector<Path> files) {
  std::stable_partition(files.begin(), files.end(),
                        [](const Path& file) { return !has_any(file, "="); });
  return files;
}

}  // namespace

void check_spelling(const Path& output, std::span<const Path> dependencies) {
  const auto check = [](const Path& path) {
    if (is_spellable(path)) return;
    throw std::runtime_error("a depfile cannot spell the name " + path.string() + "; rename it");
  };
  check(output);
  std::ranges::for_each(dependencies, check);
}

std::optional<std::string> spelling_warning(const JobResult& result) {
  const auto warning = [](const Path& path) {
    return "Make would misread the name " + path.string() +
           " in the depfile, and miss changes; rename it, unless you use Ninja or CMake";
  };
  const Path& output = result.job.output;
  if (has_any(output, "=%") || may_match_another(output)) return warning(output);
  const std::vector<Path> files = in_rule_order(result.dependencies);
  if (has_any(files.front(), "=")) return warning(files.front());
  const auto pattern = std::ranges::find_if(files, may_match_another);
  return pattern == files.end() ? std::nullopt : std::optional(warning(*pattern));
}

void write_depfile(const Path& path, std::span<const JobResult> results) {
  std::string text;
  std::set<Path> companions;
  for (const JobResult& result : results) {
    check_replaceable(path, result.dependencies);
    if (result.status == Status::failed) continue;
    text += escaped(result.job.output) + ":";
    for (const Path& file : in_rule_order(result.dependencies)) {
      text.append(" ").append(escaped_input(file));
    }
    text += "\n";
    companions.insert(result.dependencies.begin() + 1, result.dependencies.end());
  }
  // Without an empty rule, Make stops when a file that is no longer needed has been deleted. With
  // '=' in it, the line would set a variable of the user's makefile instead.
  for (const Path& file : companions) {
    if (!has_any(file, "=")) text += escaped_input(file) + ":\n";
  }
  if (!text.empty()) write_output(path, text);
}

}  // namespace backcull::tools
