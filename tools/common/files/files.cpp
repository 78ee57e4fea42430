#include "files/files.hpp"

#include "platform/file_system.hpp"

#include <backcull/asset.hpp>

#include <fmt/core.h>

#include <stdexcept>

namespace backcull::tools {

void check_fault(const Path& path, std::string_view action, const std::string& fault) {
  if (fault.empty()) return;
  throw std::runtime_error(fmt::format("{}: cannot {}: {}", path.string(), action, fault));
}

void read_in_pieces(const Path& path, const std::function<void(std::string_view)>& consume) {
  check_fault(path, "read", platform::read_pieces(path, [&](std::string_view piece) {
                consume(piece);
                return true;
              }));
}

std::string read_small_file(const Path& path) {
  std::string contents;
  read_in_pieces(path, [&](std::string_view piece) {
    if (contents.size() + piece.size() > std::size_t{256} << 20) {
      throw std::runtime_error(path.string() + ": larger than the limit of 256 MiB");
    }
    contents += piece;
  });
  return contents;
}

void check_replaceable(const Path& output, std::span<const Path> inputs) {
  const Path target = platform::resolved(output);  // It may lead through a folder yet to be made.
  for (const Path& input : inputs) {
    if (platform::is_same_file(target, input)) {
      throw std::runtime_error(
          fmt::format("{}: refusing to overwrite the input {}", output.string(), input.string()));
    }
  }
}

void write_output(const Path& path, std::span<const std::byte> bytes) {
  check_fault(path, "create its folder", platform::create_folders_for(path));
  if (const auto failure = write_file(path.string(), bytes)) {
    throw std::runtime_error(failure->message);
  }
}

void write_output(const Path& path, std::string_view text) {
  write_output(path, std::as_bytes(std::span(text)));
}

}  // namespace backcull::tools
