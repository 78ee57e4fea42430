// Checking a file's header.
#pragma once

#include "layout/file_header.hpp"

#include <backcull/result.hpp>

namespace backcull {

/// `start` is the start of a file of `size` bytes.
[[nodiscard]] std::optional<Error> check_header(std::span<const std::byte> start, std::size_t size);

/// What `start` lacks of a header is zero.
file::Header read_header(std::span<const std::byte> start);

}  // namespace backcull
