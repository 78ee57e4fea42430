#include "reader/read_header.hpp"

#include "reader/damage.hpp"

#include <algorithm>
#include <string_view>

namespace backcull {

file::Header read_header(std::span<const std::byte> start) {
  file::Header header{};
  std::copy_n(start.begin(), std::min(start.size(), sizeof header),
              reinterpret_cast<std::byte*>(&header));
  return header;
}

std::optional<Error> check_header(std::span<const std::byte> start, std::size_t size) {
  const file::Header header = read_header(start);
  const std::size_t magic_bytes = std::min(start.size(), file::magic.size());
  if (!std::equal(file::magic.begin(), file::magic.begin() + magic_bytes, header.magic.begin())) {
    const std::string_view text(reinterpret_cast<const char*>(start.data()), start.size());
    return Error{ErrorCode::not_bcull,
                 text.starts_with("glTF")
                     ? "not a .bcull file, but a glTF one: bake to .bcull, or open the buffer view "
                       "that its extension BACKCULL_clusters names"
                     : "not a .bcull file"};
  }
  if (start.size() < sizeof header) {
    return Error{ErrorCode::truncated,
                 start.empty() ? "truncated: the file is empty" : "truncated within the header"};
  }
  if (header.version > file::version) {
    return Error{ErrorCode::newer_version,
                 "written by a newer version: format " + std::to_string(header.version) +
                     ", where this release reads up to " + std::to_string(file::version)};
  }
  if (header.header_checksum != file::header_checksum(header) || header.version == 0) {
    return corrupt("the header's checksum is wrong");
  }
  if (size < header.file_size) {
    return Error{ErrorCode::truncated, "truncated: " + std::to_string(size) + " of " +
                                           std::to_string(header.file_size) + " bytes"};
  }
  if (size != header.file_size) return corrupt("there are bytes after the file's end");
  return std::nullopt;
}

}  // namespace backcull
