// Small facts about an open mesh.
#pragma once

#include <backcull/asset.hpp>

namespace backcull {

/// Whether its triangles may be culled for facing away.
inline bool has_facing(const Mesh& mesh) {
  return !mesh.double_sided && !mesh.deforming;
}

/// Whether both are one mesh of one asset, or copies of it.
inline bool is_same_mesh(const Mesh& a, const Mesh& b) {
  return a.cull_data.data() == b.cull_data.data() && a.pvs == b.pvs;
}

/// Whether it holds the very positions that are drawn, so that single triangles can be tested.
inline bool has_exact_geometry(const Mesh& mesh) {
  return !mesh.positions.empty() && mesh.position_tolerance == 0;
}

/// The x, y and z of the vertex that element `index` of the mesh's indices names.
inline const float* corner_of(const Mesh& mesh, std::size_t index) {
  return &mesh.positions[3 * std::size_t{mesh.indices[index]}];
}

}  // namespace backcull
