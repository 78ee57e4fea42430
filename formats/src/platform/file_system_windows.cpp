#include "platform/file_system.hpp"
#include "platform/windows.hpp"

#include <algorithm>
#include <memory>

namespace backcull {
namespace {

bool is_on_server(const Path::Native& path) {
  return path.native().find_first_not_of(L"\\/") == 2;
}

/// With backslashes if `model` has any, and otherwise with the slashes of other systems.
Path::Native spelled_like(const Path::Native& model, const Path::Native& path) {
  const bool back = model.native().find(L'\\') != std::wstring::npos;
  std::wstring text = path.native();
  std::ranges::replace(text, back ? L'/' : L'\\', back ? L'\\' : L'/');
  return text;
}

}  // namespace

Path::Path(std::string_view text) : native_(platform::windows::widen(text)) {}

std::string Path::string() const {
  return platform::windows::narrow(native_.native());
}

std::string Path::generic_string() const {
  std::string text = string();
  std::ranges::replace(text, '\\', '/');
  return text;
}

Path operator/(const Path& a, const Path& b) {
  return spelled_like(a.native_, a.native_ / b.native_);
}

Path Path::lexically_normal() const {
  const Native normal = native_.lexically_normal();
  // MinGW's library takes a server's two slashes for one.
  const bool lost = is_on_server(native_) && !is_on_server(normal);
  return spelled_like(native_, lost ? Native(L"\\" + normal.native()) : normal);
}

}  // namespace backcull

namespace backcull::platform {
namespace {

using windows::Handle;
using Native = Path::Native;

/// Windows counts file times in these, from the year 1601.
using Ticks = std::chrono::duration<std::int64_t, std::ratio<1, 10'000'000>>;
constexpr Ticks ticks_before_1970 = std::chrono::seconds(11'644'473'600);

Fault fault_of(DWORD error) {
  return error == 0 ? Fault() : windows::describe_error(error);
}

/// Undoes long_path().
std::wstring plain_path(std::wstring path) {
  if (!path.starts_with(windows::long_prefix)) return path;
  path.erase(0, windows::long_prefix.size());
  return path.starts_with(L"UNC\\") ? path.replace(0, 3, L"\\") : path;
}

/// Of a full path. Empty at the top.
std::wstring folder_above(const std::wstring& path) {
  const std::size_t slash = path.rfind(L'\\');
  return slash == std::wstring::npos || slash < 2 ? std::wstring() : path.substr(0, slash);
}

DWORD create_folders(const std::wstring& folder) {
  if (folder.empty() || is_folder(Native(folder + L'\\'))) return 0;
  const DWORD above = create_folders(folder_above(folder));
  const std::wstring name = windows::long_path(folder);
  if (CreateDirectoryW(name.c_str(), nullptr) != 0) return 0;
  const DWORD error = GetLastError();
  if (error != ERROR_ALREADY_EXISTS) return above != 0 ? above : error;
  return is_folder(Native(folder)) ? 0 : ERROR_DIRECTORY;  // Another job may just have made it.
}

}  // namespace

FileStatus status_of(const Path& path) {
  const Handle file = windows::open_existing(path.native(), 0);
  if (file.is_open() && GetFileType(file.get()) != FILE_TYPE_DISK) return {FileKind::other};
  BY_HANDLE_FILE_INFORMATION status{};
  if (!file.is_open() || GetFileInformationByHandle(file.get(), &status) == 0) {
    const DWORD error = GetLastError();
    const bool missing = error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND;
    return {missing ? FileKind::missing : FileKind::unknown, 0, windows::describe_error(error)};
  }
  if ((status.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0) return {FileKind::folder};
  return {FileKind::regular, std::uint64_t{status.nFileSizeHigh} << 32 | status.nFileSizeLow};
}

bool is_same_file(const Path& a, const Path& b) {
  const Handle first = windows::open_existing(a.native(), 0);
  const Handle second = windows::open_existing(b.native(), 0);
  BY_HANDLE_FILE_INFORMATION x{};
  BY_HANDLE_FILE_INFORMATION y{};
  if (GetFileInformationByHandle(first.get(), &x) == 0 ||
      GetFileInformationByHandle(second.get(), &y) == 0) {
    return false;
  }
  // Some network drives give every file the number 0.
  if (x.nFileIndexHigh == 0 && x.nFileIndexLow == 0) return place_of(a) == place_of(b);
  return x.dwVolumeSerialNumber == y.dwVolumeSerialNumber && x.nFileIndexHigh == y.nFileIndexHigh &&
         x.nFileIndexLow == y.nFileIndexLow;
}

Path from_root(const Path& path) {
  // Each ".." stays, as on other systems, so that a file records the same companions on all.
  if (!path.native().has_root_path()) return Native(windows::full_path(L".")) / path.native();
  return path.native().is_absolute() || is_on_server(path.native())
             ? path
             : Native(windows::full_path(path.native()));
}

Path resolved(const Path& path) {
  const std::wstring full = plain_path(windows::full_path(path.native()));
  for (std::wstring known = full; !known.empty(); known = folder_above(known)) {
    std::wstring real = windows::final_path(known.ends_with(L':') ? known + L'\\' : known);
    if (real.empty()) continue;
    if (known.size() < full.size() && real.ends_with(L'\\')) real.pop_back();
    return Native(plain_path(real) + full.substr(known.size()));
  }
  return Native(full);
}

Path place_of(const Path& path) {
  std::wstring text = resolved(path).native();
  if (text.ends_with(L'\\')) text.pop_back();
  const int size = static_cast<int>(text.size());
  LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, text.data(), size, text.data(), size);
  return Native(text);
}

Fault list_folder(const Path& folder, std::vector<Path>& entries) {
  std::wstring pattern = windows::long_path(folder.native());
  pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";
  WIN32_FIND_DATAW entry{};
  HANDLE search = FindFirstFileW(pattern.c_str(), &entry);
  if (search == INVALID_HANDLE_VALUE) {
    const DWORD error = GetLastError();
    return fault_of(error == ERROR_FILE_NOT_FOUND ? 0 : error);  // An empty drive has no ".".
  }
  const std::unique_ptr<void, void (*)(HANDLE)> closer(search,
                                                       [](HANDLE open) { FindClose(open); });
  do {
    const std::wstring_view name = entry.cFileName;
    if (name != L"." && name != L"..") entries.push_back(folder / Native(name));
  } while (FindNextFileW(search, &entry) != 0);
  const DWORD error = GetLastError();
  return fault_of(error == ERROR_NO_MORE_FILES ? 0 : error);
}

Fault read_pieces(const Path& path, const std::function<bool(std::string_view)>& consume) {
  const Handle file = windows::open_existing(path.native(), GENERIC_READ);
  if (!file.is_open()) return fault_of(GetLastError());
  std::string buffer(std::size_t{1} << 16, '\0');
  for (DWORD size = 0; ReadFile(file.get(), buffer.data(), static_cast<DWORD>(buffer.size()), &size,
                                nullptr) != 0;) {
    if (size == 0 || !consume({buffer.data(), size})) return {};
  }
  const DWORD error = GetLastError();
  if (error == ERROR_BROKEN_PIPE) return {};
  return fault_of(is_folder(path) ? windows::error_is_folder : error);
}

Fault create_folders_for(const Path& path) {
  const std::wstring full = plain_path(windows::full_path(path.native()));
  return full.starts_with(LR"(\\.\)") ? Fault() : fault_of(create_folders(folder_above(full)));
}

Fault obstacle_to_replacing(const Path& path) {
  return fault_of(
      windows::patiently([&] { return windows::obstacle_to_replacing(path.native()); }));
}

Fault move_over(const Path& from, const Path& to) {
  return fault_of(windows::move_over(from.native(), to.native()));
}

void remove_file(const Path& path) {
  DeleteFileW(windows::long_path(path.native()).c_str());
}

std::optional<FileTime> time_written(const Path& path) {
  const Handle file = windows::open_existing(path.native(), FILE_READ_ATTRIBUTES);
  FILETIME time{};
  if (GetFileTime(file.get(), nullptr, nullptr, &time) == 0) return std::nullopt;
  const Ticks ticks(std::int64_t{time.dwHighDateTime} << 32 | time.dwLowDateTime);
  // A clock of nanoseconds does not reach back to 1601, which stands for no time at all.
  return FileTime(std::max(ticks - ticks_before_1970, Ticks::zero()));
}

Fault set_time_written(const Path& path, FileTime time) {
  const std::int64_t ticks =
      (std::chrono::ceil<Ticks>(time.time_since_epoch()) + ticks_before_1970).count();
  const FILETIME stamp{static_cast<DWORD>(ticks), static_cast<DWORD>(ticks >> 32)};
  const Handle file = windows::open_existing(path.native(), FILE_WRITE_ATTRIBUTES);
  if (file.is_open() && SetFileTime(file.get(), nullptr, nullptr, &stamp) != 0) return {};
  return fault_of(GetLastError());
}

}  // namespace backcull::platform
