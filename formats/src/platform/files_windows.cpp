#include "platform/files.hpp"
#include "platform/windows.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace backcull::platform {
namespace {

using windows::Handle;

Error failed_to(const char* action, DWORD error = GetLastError()) {
  return cannot(action, windows::describe_error(error));
}

Result<Handle> open_regular(const std::string& path, std::size_t& size) {
  Handle file = windows::open_existing(windows::widen(path), GENERIC_READ);
  if (!file.is_open()) return failed_to("open");
  if (GetFileType(file.get()) != FILE_TYPE_DISK) return cannot("open", "not a regular file");
  BY_HANDLE_FILE_INFORMATION status{};
  if (GetFileInformationByHandle(file.get(), &status) == 0) return failed_to("read");
  if ((status.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    return cannot("open", "not a regular file");
  }
  size = static_cast<std::size_t>(std::uint64_t{status.nFileSizeHigh} << 32 | status.nFileSizeLow);
  return file;
}

Result<std::span<std::byte>> read_start(const Handle& file, std::span<std::byte> buffer) {
  if (SetFilePointerEx(file.get(), {}, nullptr, FILE_BEGIN) == 0) return failed_to("read");
  std::size_t size = 0;
  while (size < buffer.size()) {
    const auto wanted = static_cast<DWORD>(std::min<std::size_t>(buffer.size() - size, 1 << 24));
    DWORD count = 0;
    if (ReadFile(file.get(), &buffer[size], wanted, &count, nullptr) == 0) return failed_to("read");
    if (count == 0) break;
    size += count;
  }
  return buffer.first(size);
}

bool write_all(const Handle& file, Pieces pieces) {
  return std::ranges::all_of(pieces, [&](std::span<const std::byte> bytes) {
    return windows::write_all(file.get(), bytes.data(), bytes.size());
  });
}

/// Creates a file of a new name in the folder of `path`. The name is short, since that of `path`
/// may be as long as the file system allows.
Handle create_beside(const std::wstring& path, std::wstring& created) {
  // A name that another thread is just giving up can be refused, so none is used twice.
  static std::atomic<unsigned> attempts = 0;
  const std::wstring folder = path.substr(0, path.rfind(L'\\') + 1);
  while (true) {
    created = folder + L".backcull-" + std::to_wstring(GetCurrentProcessId()) + L"-" +
              std::to_wstring(attempts++);
    Handle file(CreateFileW(created.c_str(), GENERIC_WRITE, 0, nullptr, CREATE_NEW,
                            FILE_ATTRIBUTE_NORMAL, nullptr));
    if (file.is_open() || GetLastError() != ERROR_FILE_EXISTS) return file;
  }
}

}  // namespace

Result<FileBytes> read_file(const std::string& path, CheckStart check_start) {
  std::size_t size = 0;
  const Result<Handle> file = open_regular(path, size);
  if (!file) return file.error();
  return read_checked(size, check_start,
                      [&](std::span<std::byte> buffer) { return read_start(*file, buffer); });
}

Result<FileBytes> map_file(const std::string& path) {
  std::size_t size = 0;
  Result<Handle> file = open_regular(path, size);
  if (!file) return file.error();
  if (size == 0) return FileBytes{};
  const Handle mapping(CreateFileMappingW(file->get(), nullptr, PAGE_READONLY, 0, 0, nullptr));
  if (!mapping.is_open()) return failed_to("map");
  void* address = MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, size);
  if (address == nullptr) return failed_to("map");
  // The file stays open, so that whoever tries to replace it can tell why that fails.
  const auto unmap = [open = std::make_shared<Handle>(std::move(*file))](void* mapped) {
    UnmapViewOfFile(mapped);
  };
  return FileBytes{{static_cast<const std::byte*>(address), size},
                   std::shared_ptr<void>(address, unmap)};
}

std::optional<Error> replace_file(const std::string& path, Pieces pieces) {
  const std::wstring name = windows::long_path(windows::widen(path));
  if (name.starts_with(LR"(\\.\)")) {  // A device or pipe is written to, not replaced.
    const Handle device = windows::open_existing(name, GENERIC_WRITE);
    if (device.is_open() && GetFileType(device.get()) != FILE_TYPE_DISK) {
      if (!write_all(device, pieces)) return failed_to("write");
      return std::nullopt;
    }
  }
  const DWORD obstacle = windows::lasting_obstacle(name);
  if (obstacle != 0)
    return failed_to(obstacle == ERROR_FILE_READ_ONLY ? "replace" : "write", obstacle);
  std::wstring target = windows::final_path(name);  // So that links stay links.
  if (target.empty()) target = name;
  std::wstring temporary;
  Handle file = create_beside(target, temporary);
  if (!file.is_open()) return failed_to("write");
  const bool written = write_all(file, pieces) && FlushFileBuffers(file.get()) != 0;
  DWORD error = GetLastError();
  file.close();
  if (written) error = windows::move_over(temporary, target);
  if (written && error == 0) return std::nullopt;
  DeleteFileW(temporary.c_str());
  return failed_to(written ? "replace" : "write", error);
}

}  // namespace backcull::platform
