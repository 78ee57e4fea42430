#include "context.hpp"

#include <algorithm>

#include "content_hash.hpp"
#include "limits.hpp"
#include "platform/file_system.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

using platform::FileKind;

constexpr std::size_t max_warnings = 24;

/// A * in the pattern stands for any text.
bool matches(std::string_view pattern, std::string_view name) {
  std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  if (!name.starts_with(pattern.substr(0, star))) return false;
  for (std::size_t found = 0; found != std::string_view::npos;) {
    name.remove_prefix(found + star);
    pattern.remove_prefix(star + 1);
    star = pattern.find('*');
    if (star == std::string_view::npos) return name.ends_with(pattern);
    found = name.find(pattern.substr(0, star));
  }
  return false;
}

}  // namespace

Motion ImportContext::motion_of(std::string_view name, bool animated) {
  Motion motion = animated ? Motion::animated : Motion::still;
  for (const std::string& pattern : options_.movable) {
    if (!matches(pattern, as_utf8(name))) continue;
    matched_names_.insert(pattern);
    motion = Motion::movable;
  }
  return motion;
}

std::string ImportContext::path_beside(std::string_view name) const {
  std::string relative(name);
  std::replace(relative.begin(), relative.end(), '\\', '/');
  return (Path(path_).parent_path() / Path(relative)).string();
}

bool ImportContext::has_file(const std::string& path) const {
  return !sandboxed() && platform::is_regular(path);
}

bool ImportContext::depend_on(const std::string& path) {
  return record(path).has_value();
}

std::optional<std::size_t> ImportContext::record(const std::string& path) {
  // Not lexically_normal(): through a link, or a folder that is missing, a/../b is not b.
  Path key;
  for (const Path& part : Path(path).parts()) {
    if (part != ".") key = key / part;
  }
  const auto [entry, is_new] = recorded_files_.try_emplace(key.string());
  if (is_new && has_file(path)) {
    entry->second = result_.files_read.size();
    result_.files_read.push_back(path);
    result_.file_hashes.emplace_back();
  } else if (is_new) {
    result_.files_missing.push_back(path);
  }
  return entry->second;
}

std::string ImportContext::read_file(const std::string& path) {
  const auto refuse = [&](const std::string& cause) {
    const std::string what = path == path_ ? "it" : one_line(path);
    return Failure(ErrorCode::io, concat("cannot read ", what, ": ", cause));
  };
  const std::optional<std::size_t> place = record(path);
  const platform::FileStatus status = platform::status_of(path);
  if (!status.fault.empty()) throw refuse(status.fault);
  if (status.kind == FileKind::folder) throw refuse("it is a directory");
  // Pipes and devices may block, or never end.
  if (!place || status.kind != FileKind::regular) throw refuse("it is not a regular file");
  limits::file_bytes.check(status.size);

  std::string bytes;
  bytes.reserve(status.size);
  const platform::Fault fault = platform::read_pieces(path, [&](std::string_view piece) {
    bytes += piece.substr(0, status.size - bytes.size());
    return bytes.size() < status.size;
  });
  if (!fault.empty()) throw refuse(fault);
  if (bytes.size() < status.size) throw refuse("it was truncated while being read");
  std::string hash = ContentHash().add(bytes).hex();
  std::string& earlier = result_.file_hashes[*place];
  if (!earlier.empty() && earlier != hash) throw refuse("it changed while being read");
  earlier = std::move(hash);
  return bytes;
}

void ImportContext::expect(const ImportedModel& earlier) {
  for (std::size_t i = 0; i < earlier.files_read.size(); ++i) {
    if (const auto place = record(earlier.files_read[i])) {
      result_.file_hashes[*place] = earlier.file_hashes[i];
    }
  }
}

void ImportContext::warn(const std::string& message) {
  std::vector<std::string>& warnings = result_.warnings;
  if (warnings.size() > max_warnings) return;
  std::string kind = message;
  std::erase_if(kind, [](char c) { return c >= '0' && c <= '9'; });
  if (!warning_kinds_.insert(std::move(kind)).second) return;
  warnings.push_back(warnings.size() < max_warnings ? message : "further warnings are left out");
}

bool ImportContext::mend_encoding(std::string& text) {
  std::string valid = as_utf8(text);
  if (valid == text) return false;
  text = std::move(valid);
  warn("some names are not UTF-8, and were read as Latin-1");
  return true;
}

std::string ImportContext::skipped() const {
  const std::string points = skipped_points > 0 ? counted(skipped_points, "point") : "";
  const std::string lines = skipped_lines > 0 ? counted(skipped_lines, "line") : "";
  return concat(points, points.empty() || lines.empty() ? "" : " and ", lines);
}

ImportedModel ImportContext::finish(Model model) {
  if (!skipped().empty()) {
    result_.warnings.push_back(concat("skipped ", skipped(), ": only triangles are baked"));
  }
  for (const std::string& pattern : options_.movable) {
    if (matched_names_.contains(pattern)) continue;
    result_.warnings.push_back(
        concat("no node, mesh or material is named ", excerpt(pattern), ", to be movable"));
  }
  result_.model = std::move(model);
  return std::move(result_);
}

}  // namespace backcull::importing
