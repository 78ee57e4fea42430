#include "reader/read_header.hpp"

#include "reader/validate.hpp"

#include <algorithm>

namespace backcull {

file::Header read_header(std::span<const std::byte> bytes, std::size_t size) {
  file::Header header{};
  std::copy_n(bytes.begin(), std::min(bytes.size(), sizeof header),
              reinterpret_cast<std::byte*>(&header));
  const std::size_t magic_bytes = std::min(bytes.size(), file::magic.size());
  require(std::equal(file::magic.begin(), file::magic.begin() + magic_bytes, header.magic.begin()),
          ErrorCode::not_bcull, "not a .bcull file");
  require(!bytes.empty(), ErrorCode::truncated, "truncated: the file is empty");
  require(bytes.size() >= sizeof header, ErrorCode::truncated, "truncated within the header");
  if (header.version > file::version) {
    throw Failure(ErrorCode::newer_version,
                  "written by a newer version: format " + std::to_string(header.version) +
                      ", where this release reads up to " + std::to_string(file::version));
  }
  check(header.header_checksum == file::header_checksum(header) && header.version != 0,
        "the header's checksum is wrong");
  if (size < header.file_size) {
    throw Failure(ErrorCode::truncated, "truncated: " + std::to_string(size) + " of " +
                                            std::to_string(header.file_size) + " bytes");
  }
  check(size == header.file_size, "there are bytes after the file's end");
  return header;
}

void check_body(const file::Header& header, std::span<const std::byte> file) {
  check(header.body_checksum == file::body_checksum(file), "the checksum is wrong");
}

}  // namespace backcull
