// What the loader needs of the operating system. files_posix.cpp is the file to port.
#pragma once

#include "out_of_memory.hpp"

#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <span>
#include <string>

namespace backcull::platform {

/// Bytes that follow each other in a file.
using Pieces = std::span<const std::span<const std::byte>>;

struct FileBytes {
  std::span<const std::byte> bytes;
  std::shared_ptr<const void> owner;
};

/// Sees a file's first 64 bytes and its size, and says if the rest is not worth reading.
using CheckStart = std::optional<Error> (*)(std::span<const std::byte> start, std::size_t size);

// Paths are UTF-8. An error gives the cause but not the path.

/// The bytes are aligned to 64.
Result<FileBytes> read_file(const std::string& path, CheckStart check_start);
Result<FileBytes> map_file(const std::string& path);
[[nodiscard]] std::optional<Error> replace_file(const std::string& path, Pieces pieces);

// The rest is what every system's side shares.

inline Error cannot(const char* action, const std::string& cause) {
  return {ErrorCode::io, std::string("cannot ").append(action).append(": ").append(cause)};
}

/// Aligned to 64, or null. A file too large for memory is an error even without exceptions.
inline std::shared_ptr<std::byte> allocate_bytes(std::size_t size) {
  static constexpr std::align_val_t alignment{64};
  auto* memory = static_cast<std::byte*>(::operator new(size, alignment, std::nothrow));
  if (memory == nullptr) return nullptr;
  return {memory, [](std::byte* bytes) { ::operator delete(bytes, alignment); }};
}

/// read_file(), given `read_start`, which fills what it can of a span and returns that part.
template <class ReadStart>
Result<FileBytes> read_checked(std::size_t size, CheckStart check_start, ReadStart read_start) {
  std::array<std::byte, 64> first{};
  const Result<std::span<std::byte>> start = read_start(first);
  if (!start) return start.error();
  if (auto error = check_start(*start, size)) return *std::move(error);
  const std::shared_ptr<std::byte> memory = allocate_bytes(size);
  if (!memory) return out_of_memory();
  const Result<std::span<std::byte>> whole = read_start({memory.get(), size});
  if (!whole) return whole.error();
  return FileBytes{*whole, memory};
}

}  // namespace backcull::platform
