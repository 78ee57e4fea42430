// What both compacted outputs ask of the indices that they copy.
#pragma once

#include <backcull/indices.hpp>

namespace backcull {

/// Whether `geometry` has the mesh's triangles, in numbers that an `Index` can hold.
template <class Index>
IndexStatus check_source(const Mesh& mesh, const MeshArrays& geometry) {
  const bool wide = !geometry.indices32.empty();
  if ((wide ? geometry.indices32.size() : geometry.indices16.size()) != max_indices(mesh)) {
    return IndexStatus::no_indices;
  }
  const std::size_t vertices =
      geometry.vertex_count != 0 ? geometry.vertex_count : mesh.vertex_count;
  return sizeof(Index) == 2 && wide && vertices > 0x10000 ? IndexStatus::too_many_vertices
                                                          : IndexStatus::ok;
}

}  // namespace backcull
