#include "context.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "content_hash.hpp"
#include "limits.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_warnings = 24;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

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
  return (fs::path(path_).parent_path() / relative).string();
}

bool ImportContext::has_file(const std::string& path) const {
  std::error_code ignored;
  return !sandboxed() && fs::is_regular_file(path, ignored);
}

bool ImportContext::depend_on(const std::string& path) {
  return record(path).has_value();
}

std::optional<std::size_t> ImportContext::record(const std::string& path) {
  // Not lexically_normal(): through a link, or a folder that is missing, a/../b is not b.
  fs::path key;
  for (const fs::path& part : fs::path(path)) {
    if (part != ".") key /= part;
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
  std::error_code error;
  const std::optional<std::size_t> place = record(path);
  if (!place) {
    // Pipes and devices may block, or never end.
    const fs::file_status status = fs::status(path, error);
    if (error) throw refuse(error.message());
    throw refuse(fs::is_directory(status) ? "it is a directory" : "it is not a regular file");
  }
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) throw refuse(error.message());
  limits::file_bytes.check(size);

  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  if (!file) throw refuse(std::generic_category().message(errno));
  std::string bytes(size, '\0');
  if (std::fread(bytes.data(), 1, size, file.get()) != size) {
    throw refuse(std::ferror(file.get()) ? std::generic_category().message(errno)
                                         : "it was truncated while being read");
  }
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
