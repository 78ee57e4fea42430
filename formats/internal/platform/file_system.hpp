// The file system, for the importer and the tools. Nothing here throws but for lack of memory.
#pragma once

#include "platform/path.hpp"

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::platform {

using FileTime = std::chrono::system_clock::time_point;

/// Why a call failed, such as "Permission denied"; empty if it did not.
using Fault = std::string;

enum class FileKind : std::uint8_t { missing, unknown, regular, folder, other };

/// Of what a path leads to, through any links.
struct FileStatus {
  FileKind kind = FileKind::unknown;
  std::uint64_t size = 0;  ///< Of a regular file.
  Fault fault;             ///< If it is missing or unknown.
};

FileStatus status_of(const Path& path);

inline bool is_regular(const Path& path) {
  return status_of(path).kind == FileKind::regular;
}
inline bool is_folder(const Path& path) {
  return status_of(path).kind == FileKind::folder;
}
inline bool is_present(const Path& path) {
  return status_of(path).fault.empty();
}

/// Whether both lead to one file that exists.
bool is_same_file(const Path& a, const Path& b);

/// With the working folder in front, if it needs that.
Path from_root(const Path& path);

/// From the root and through any links, whether or not a file is there yet.
Path resolved(const Path& path);

/// Equal for every path to one place, even where names ignore case. It is only for comparing.
Path place_of(const Path& path);

/// Adds the paths of the folder's entries.
[[nodiscard]] Fault list_folder(const Path& folder, std::vector<Path>& entries);

/// Passes the contents of a file or pipe to `consume`, a piece at a time, while it returns true.
[[nodiscard]] Fault read_pieces(const Path& path,
                                const std::function<bool(std::string_view)>& consume);

/// Creates the folders above `path` that are missing.
[[nodiscard]] Fault create_folders_for(const Path& path);

/// What would stop move_over() from replacing this file. On Windows, that another program has it
/// open is enough.
[[nodiscard]] Fault obstacle_to_replacing(const Path& path);
[[nodiscard]] Fault move_over(const Path& from, const Path& to);
void remove_file(const Path& path);

std::optional<FileTime> time_written(const Path& path);
[[nodiscard]] Fault set_time_written(const Path& path, FileTime time);

}  // namespace backcull::platform
