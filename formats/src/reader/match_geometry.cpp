// Whether cull data from a glTF file is for the triangles that the renderer has.
#include <backcull/asset.hpp>

#include "layout/deformation_fingerprint.hpp"
#include "layout/pose_layout.hpp"
#include "out_of_memory.hpp"

namespace backcull {
namespace {

/// The checksum lets vertices be renumbered, but meshlets name them by number.
bool meshlets_match(const Mesh& mesh, const MeshArrays& geometry) {
  if (mesh.meshlets.empty()) return true;
  std::size_t triangle = 0;
  for (const Meshlet& meshlet : mesh.meshlets) {
    if (meshlet.triangle_count > mesh.triangle_count - triangle) return false;
    for (std::size_t t = 0; t < meshlet.triangle_count; ++t) {
      const file::Corners drawn = file::corners_of(geometry, triangle++);
      const auto baked = [&](std::size_t k) {
        const std::size_t local = mesh.meshlet_triangles[meshlet.triangle_offset + 3 * t + k % 3];
        return mesh.meshlet_vertices[meshlet.vertex_offset + local];
      };
      bool same = false;
      for (std::size_t k = 0; k < 3; ++k) {
        same |= drawn == file::Corners{baked(k), baked(k + 1), baked(k + 2)};
      }
      if (!same) return false;
    }
  }
  return triangle == mesh.triangle_count;
}

/// The weights may be those that were baked, or the same normalised.
bool deformation_matches(const Mesh& mesh, const MeshArrays& geometry) {
  if (geometry.deformation == nullptr) return true;
  const Deformation& given = *geometry.deformation;
  // One that is marked as deforming is then kept whole. A rigid one would be culled as it rests.
  if (mesh.pose_data.empty()) {
    return mesh.deforming || (given.influences == 0 && given.morph_targets.empty());
  }
  if (!file::has_sizes_for(given, geometry.vertex_count) ||
      (given.influences != 0) != (mesh.joint_count != 0) ||
      given.morph_targets.size() != mesh.morph_weights.size()) {
    return false;
  }
  const double found = file::deformation_fingerprint(geometry, mesh.triangle_count,
                                                     layout::cull_header(mesh).scale)[0];
  const auto [as_baked, normalised] = layout::pose_header(mesh).fingerprints;
  return std::min(std::abs(found - as_baked), std::abs(found - normalised)) <=
         file::fingerprint_tolerance(mesh.triangle_count);
}

}  // namespace

Result<const Mesh*> Asset::mesh_for(std::size_t index, const MeshArrays& geometry) const noexcept {
  return allocating<Result<const Mesh*>>([&]() -> Result<const Mesh*> {
    const auto mismatch = [](const char* cause) { return Error{ErrorCode::mismatch, cause}; };
    if (geometry.positions == nullptr) {
      return Error{ErrorCode::invalid_argument, "there are no positions"};
    }
    if (index >= meshes().size() || meshes()[index].checksum == 0) {
      return mismatch("the cull data has no such mesh");
    }
    const Mesh& mesh = meshes()[index];
    const std::size_t indices =
        geometry.indices32.empty() ? geometry.indices16.size() : geometry.indices32.size();
    if (indices / 3 != mesh.triangle_count ||
        file::triangle_checksum(geometry, mesh.triangle_count) != mesh.checksum) {
      return mismatch("the triangles were reordered or changed after the bake");
    }
    if (!meshlets_match(mesh, geometry)) {
      return mismatch("the vertices were renumbered after the bake, so its meshlets are wrong");
    }
    if (!deformation_matches(mesh, geometry)) {
      return mismatch("the joints, weights or morph targets are not those that were baked");
    }
    return &mesh;
  });
}

}  // namespace backcull
