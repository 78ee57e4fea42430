// Writing the baked order into a file's own indices and vertices.
#pragma once

#include <backcull/asset.hpp>

#include <span>

#include "document/document.hpp"

namespace backcull::exporting {

/// How the file numbers the vertices of a baked mesh.
struct Numbering {
  std::vector<std::uint32_t> numbers;  ///< For each vertex of the baked mesh.
  std::uint32_t vertex_count = 0;      ///< In the file, used or not.
};

/// Gives each primitive the triangles of its mesh in `baked`, as an indexed list. Its vertices take
/// the mesh's order too, if nothing else uses them. Returns a numbering for each mesh.
std::vector<Numbering> reorder_primitives(Document& document,
                                          std::span<const GltfPrimitive> primitives,
                                          std::span<const Mesh> baked);

}  // namespace backcull::exporting
