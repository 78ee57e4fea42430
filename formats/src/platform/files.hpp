// What the loader needs of the operating system. files_posix.cpp is the file to port.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>

namespace backcull::platform {

/// Bytes that follow each other in a file.
using Pieces = std::span<const std::span<const std::byte>>;

struct FileBytes {
  std::span<const std::byte> bytes;
  std::shared_ptr<const void> owner;
};

/// Sees a file's first 64 bytes and its size, and throws if the rest is not worth reading.
using CheckStart = std::function<void(std::span<const std::byte> start, std::size_t size)>;

// All throw a Failure that gives the cause but not the path.

/// The bytes are aligned to 64.
FileBytes read_file(const std::string& path, const CheckStart& check_start);
FileBytes map_file(const std::string& path);
void replace_file(const std::string& path, Pieces pieces);

}  // namespace backcull::platform
