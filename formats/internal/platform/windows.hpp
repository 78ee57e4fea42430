// What the Windows sides of the platform folders share. Nothing else includes it.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <windows.h>

#include <cerrno>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace backcull::platform::windows {

/// ERROR_DIRECTORY_NOT_SUPPORTED, which MinGW's headers lack.
inline constexpr DWORD error_is_folder = 336;

class Handle {
 public:
  /// Calls fail with either null or INVALID_HANDLE_VALUE.
  explicit Handle(HANDLE handle = nullptr)
      : handle_(handle == INVALID_HANDLE_VALUE ? nullptr : handle) {}
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() { close(); }

  bool is_open() const { return handle_ != nullptr; }
  HANDLE get() const { return handle_; }
  void close() {
    if (is_open()) CloseHandle(std::exchange(handle_, nullptr));
  }

 private:
  HANDLE handle_;
};

/// Text that is not UTF-8, as older exporters write the names of files, is in the system's own code
/// page.
inline std::wstring widen(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  int count =
      MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text.data(), size, wide.data(), size);
  if (count == 0) count = MultiByteToWideChar(CP_ACP, 0, text.data(), size, wide.data(), size);
  wide.resize(static_cast<std::size_t>(count));
  return wide;
}

/// To UTF-8.
inline std::string narrow(std::wstring_view wide) {
  std::string text(3 * wide.size(), '\0');
  text.resize(static_cast<std::size_t>(
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                          static_cast<int>(text.size()), nullptr, nullptr)));
  return text;
}

/// Runs a call that fills a buffer and returns the text's length, or at least the buffer's size if
/// that is too small. Empty if the call fails.
template <class Fill>
std::wstring text_from(const Fill& fill) {
  for (std::wstring text(MAX_PATH, L'\0');; text.resize(2 * text.size())) {
    const DWORD length = fill(text.data(), static_cast<DWORD>(text.size()));
    if (length < text.size()) return text.substr(0, length);
  }
}

/// From a drive or a server, with backslashes, and without "." and "..".
inline std::wstring full_path(const std::wstring& path) {
  return text_from([&](wchar_t* text, DWORD size) {
    return GetFullPathNameW(path.c_str(), size, text, nullptr);
  });
}

inline constexpr std::wstring_view long_prefix = LR"(\\?\)";

/// The spelling that the limit of 260 characters does not apply to.
inline std::wstring long_path(const std::wstring& path) {
  std::wstring full = full_path(path);
  if (full.empty() || full.starts_with(long_prefix) || full.starts_with(LR"(\\.\)")) return full;
  if (full.starts_with(LR"(\\)")) full.replace(0, 1, L"UNC");
  return full.insert(0, long_prefix);
}

/// Opens a file, folder or device that exists, and keeps no other program from it.
inline Handle open_existing(const std::wstring& path, DWORD access) {
  const std::wstring name = long_path(path);
  return Handle(CreateFileW(name.c_str(), access,
                            FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                            OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr));
}

/// The long path of what `path` leads to through any links; empty if nothing is there.
inline std::wstring final_path(const std::wstring& path) {
  const Handle file = open_existing(path, 0);
  if (!file.is_open()) return {};
  return text_from([&](wchar_t* text, DWORD size) {
    return GetFinalPathNameByHandleW(file.get(), text, size, 0);
  });
}

inline std::wstring program_path() {
  return text_from(
      [](wchar_t* text, DWORD size) { return GetModuleFileNameW(nullptr, text, size); });
}

/// Windows passes arguments as one line. Backslashes are literal, except that those before a quote
/// pair up.
inline std::wstring command_line(std::span<const std::string> words) {
  std::wstring line;
  for (const std::string& word : words) {
    line += line.empty() ? L"\"" : L" \"";
    std::size_t backslashes = 0;
    for (const wchar_t c : widen(word)) {
      if (c == L'"') line.append(backslashes + 1, L'\\');
      line += c;
      backslashes = c == L'\\' ? backslashes + 1 : 0;
    }
    line.append(backslashes, L'\\') += L'"';
  }
  return line;
}

/// In UTF-8, and for the common errors in the words of other systems.
inline std::string describe_error(DWORD code) {
  switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
      return std::generic_category().message(ENOENT);
    case ERROR_ACCESS_DENIED:
      return std::generic_category().message(EACCES);
    case ERROR_DISK_FULL:
      return std::generic_category().message(ENOSPC);
    case ERROR_DIRECTORY:
      return std::generic_category().message(ENOTDIR);
    case error_is_folder:
      return std::generic_category().message(EISDIR);
    case ERROR_FILE_READ_ONLY:
      return "the file is read-only";
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
      return "another program has it open; close it there, and try again";
    default:
      break;
  }
  std::wstring text(512, L'\0');
  text.resize(FormatMessageW(
      FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
      nullptr, code, 0, text.data(), static_cast<DWORD>(text.size()), nullptr));
  text.erase(text.find_last_not_of(L". \r\n") + 1);
  return text.empty() ? "Windows error " + std::to_string(code) : narrow(text);
}

/// Whether a folder or a read-only file is at this long path: the error, or 0.
inline DWORD lasting_obstacle(const std::wstring& name) {
  const DWORD attributes = GetFileAttributesW(name.c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return 0;
  if ((attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) return error_is_folder;
  return (attributes & FILE_ATTRIBUTE_READONLY) != 0 ? ERROR_FILE_READ_ONLY : 0;
}

/// What stands in the way of replacing a file now, or 0. Windows itself says only "access denied".
inline DWORD obstacle_to_replacing(const std::wstring& path) {
  const std::wstring name = long_path(path);
  if (const DWORD obstacle = lasting_obstacle(name)) return obstacle;
  const Handle alone(CreateFileW(name.c_str(), DELETE, 0, nullptr, OPEN_EXISTING, 0, nullptr));
  const DWORD error = alone.is_open() ? 0 : GetLastError();
  return error == ERROR_FILE_NOT_FOUND ? 0 : error;
}

/// Repeats `attempt`, which returns an error or 0, for about a second while a file may be in use.
/// Virus scanners and indexers hold a file for a moment after it has changed.
template <class Attempt>
DWORD patiently(const Attempt& attempt) {
  for (DWORD pause = 1;; pause *= 2) {
    const DWORD error = attempt();
    const bool passing = error == ERROR_SHARING_VIOLATION || error == ERROR_ACCESS_DENIED ||
                         error == ERROR_USER_MAPPED_FILE;
    if (!passing || pause > 512) return error;
    Sleep(pause);
  }
}

/// Puts one file in the place of another in one step. Returns the error, or 0.
inline DWORD move_over(const std::wstring& from, const std::wstring& to) {
  const std::wstring source = long_path(from);
  const std::wstring target = long_path(to);
  return patiently([&]() -> DWORD {
    if (MoveFileExW(source.c_str(), target.c_str(),
                    MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0) {
      return 0;
    }
    const DWORD error = GetLastError();
    const DWORD obstacle = obstacle_to_replacing(target);
    return obstacle != 0 ? obstacle : error;
  });
}

/// Writes all of the bytes, which may be more than one call takes.
inline bool write_all(HANDLE file, const void* bytes, std::size_t size) {
  for (const char* next = static_cast<const char*>(bytes); size > 0;) {
    DWORD written = 0;
    const DWORD count = size < (1 << 24) ? static_cast<DWORD>(size) : 1 << 24;
    if (WriteFile(file, next, count, &written, nullptr) == 0) return false;
    next += written;
    size -= written;
  }
  return true;
}

}  // namespace backcull::platform::windows
