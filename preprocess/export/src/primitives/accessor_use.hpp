// Which accessors can be rewritten for one mesh without harm to anything else.
#pragma once

#include <span>
#include <vector>

#include "gltf_terms.hpp"

namespace backcull::exporting {

/// The references to a primitive's attributes, and to those of its morph targets.
std::vector<Json> vertex_arrays(const Json& primitive);

struct AccessorUse {
  std::size_t meshes = 0;  ///< 0, 1 or more: those being rewritten that refer to it.
  std::uint32_t last_mesh = 0;
  bool as_indices = false;
  bool as_vertices = false;
  bool elsewhere = false;  ///< Something that is not being rewritten refers to it.
  bool own_bytes = false;  ///< It is one array in a view, and no other data has any byte of it.
};

/// One for each accessor of the file.
std::vector<AccessorUse> find_accessor_uses(const GltfFile& file,
                                            std::span<const GltfPrimitive> rewritten);

}  // namespace backcull::exporting
