// Checking a file's header, and its checksums. Both functions throw a Failure.
#pragma once

#include "layout/file_header.hpp"

namespace backcull {

/// `bytes` are the start of a file of `size` bytes.
file::Header read_header(std::span<const std::byte> bytes, std::size_t size);

void check_body(const file::Header& header, std::span<const std::byte> file);

}  // namespace backcull
