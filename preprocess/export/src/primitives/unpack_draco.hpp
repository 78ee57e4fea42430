// Draco chooses the order of triangles itself, so a baked primitive cannot stay in it.
#pragma once

#include <span>

#include "document/document.hpp"

namespace backcull::exporting {

struct Unpacked {
  std::size_t primitives = 0;
  std::uint64_t packed_bytes = 0;
  std::uint64_t plain_bytes = 0;
};

/// Stores those of the primitives that are compressed as plain accessors, in the order in which
/// they decode.
Unpacked unpack_draco(Document& document, std::span<const GltfPrimitive> primitives);

}  // namespace backcull::exporting
