#include "platform/file_system.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace backcull {

Path::Path(std::string_view text) : native_(text) {}

std::string Path::string() const {
  return native_.string();
}

std::string Path::generic_string() const {
  return native_.string();
}

Path operator/(const Path& a, const Path& b) {
  return a.native_ / b.native_;
}

Path Path::lexically_normal() const {
  return native_.lexically_normal();
}

}  // namespace backcull

namespace backcull::platform {
namespace {

namespace fs = std::filesystem;
using FileClock = fs::file_time_type::clock;

Fault fault_of(const std::error_code& error) {
  return error ? error.message() : Fault();
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// Asks the nearest folder that exists. Only macOS has the question.
bool ignores_case([[maybe_unused]] const Path& path) {
#ifdef _PC_CASE_SENSITIVE
  Path folder = path;
  while (folder.native().has_relative_path() && !is_folder(folder)) folder = folder.parent_path();
  return ::pathconf(folder.native().c_str(), _PC_CASE_SENSITIVE) == 0;
#else
  return false;
#endif
}

}  // namespace

FileStatus status_of(const Path& path) {
  std::error_code error;
  const fs::file_type type = fs::status(path.native(), error).type();
  const std::uint64_t size =
      type == fs::file_type::regular ? fs::file_size(path.native(), error) : 0;
  if (error) {
    return {type == fs::file_type::not_found ? FileKind::missing : FileKind::unknown, 0,
            error.message()};
  }
  if (type == fs::file_type::regular) return {FileKind::regular, size};
  return {type == fs::file_type::directory ? FileKind::folder : FileKind::other};
}

bool is_same_file(const Path& a, const Path& b) {
  std::error_code ignored;
  return fs::equivalent(a.native(), b.native(), ignored);
}

Path from_root(const Path& path) {
  std::error_code error;
  const Path whole = fs::absolute(path.native(), error);
  return error ? path : whole;
}

Path resolved(const Path& path) {
  std::error_code error;
  const Path whole = from_root(path);
  const Path canonical = fs::weakly_canonical(whole.native(), error);
  return error ? whole.lexically_normal() : canonical;
}

Path place_of(const Path& path) {
  const Path place = resolved(path);
  std::string text = (place.has_filename() ? place : place.parent_path()).string();
  if (ignores_case(place)) {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return text;
}

Fault list_folder(const Path& folder, std::vector<Path>& entries) {
  std::error_code error;
  for (fs::directory_iterator entry(folder.native(), error), end; entry != end;
       entry.increment(error)) {
    entries.emplace_back(entry->path());
  }
  return fault_of(error);
}

Fault read_pieces(const Path& path, const std::function<bool(std::string_view)>& consume) {
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.native().c_str(), "rbe"));
  if (!file) return std::generic_category().message(errno);
  std::string buffer(std::size_t{1} << 16, '\0');
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    if (!consume({buffer.data(), size})) return {};
  }
  return std::ferror(file.get()) != 0 ? std::generic_category().message(errno) : Fault();
}

Fault create_folders_for(const Path& path) {
  std::error_code error;
  const Path folder = path.parent_path();
  if (!folder.empty()) fs::create_directories(folder.native(), error);
  return fault_of(error);
}

Fault obstacle_to_replacing(const Path& path) {
  return is_folder(path) ? std::generic_category().message(EISDIR) : Fault();
}

Fault move_over(const Path& from, const Path& to) {
  std::error_code error;
  fs::rename(from.native(), to.native(), error);
  return fault_of(error);
}

void remove_file(const Path& path) {
  std::error_code ignored;
  fs::remove(path.native(), ignored);
}

std::optional<FileTime> time_written(const Path& path) {
  std::error_code error;
  const fs::file_time_type time = fs::last_write_time(path.native(), error);
  if (error) return std::nullopt;
  return std::chrono::time_point_cast<FileTime::duration>(FileClock::to_sys(time));
}

Fault set_time_written(const Path& path, FileTime time) {
  std::error_code error;
  fs::last_write_time(path.native(), FileClock::from_sys(time), error);
  return fault_of(error);
}

}  // namespace backcull::platform
