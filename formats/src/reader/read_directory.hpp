#pragma once

#include "layout/directory.hpp"
#include "reader/damage.hpp"

#include <cstddef>
#include <span>

namespace backcull::file {

/// Fills an empty `directory`. Memory use is bounded by a multiple of the bytes' size.
[[nodiscard]] Damage read_directory(std::span<const std::byte> bytes, Directory& directory);

}  // namespace backcull::file
