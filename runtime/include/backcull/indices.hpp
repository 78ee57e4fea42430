// Culling into a compacted index buffer: the output that suits the `masks` and `exact` tests, whose
// survivors make many short ranges. Nothing here allocates, throws or starts a thread.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/cull.hpp>
#include <backcull/types.hpp>
#include <backcull/view.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace backcull {

struct IndexOptions {
  /// Replaces the mesh's own: for one from bake_mesh(), the same vertices, with the triangles in
  /// BakedMesh::triangle_order. Only the `exact` test reads positions, and it is skipped without.
  const MeshArrays* geometry = nullptr;
  Counters* counters = nullptr;
};

enum class IndexStatus : std::uint8_t {
  ok,
  buffer_too_small,   ///< max_indices() is always enough.
  no_indices,         ///< The mesh or the arrays do not have three per triangle.
  too_many_vertices,  ///< More than 65,536, for a 16-bit buffer.
};

struct [[nodiscard]] IndexResult {
  /// Unless this is `ok` the buffer holds nothing of use: draw the whole mesh.
  IndexStatus status = IndexStatus::ok;
  /// Indices written, three per triangle.
  std::size_t count = 0;
  /// The transform mirrors the mesh: flip the renderer's front-face winding for this draw.
  bool mirrored = false;
};

/// The most indices that cull_indices() can write for this mesh.
inline std::size_t max_indices(const Mesh& mesh) noexcept {
  return 3 * std::size_t{mesh.triangle_count};
}

/// Writes the triangles that cull() would keep with a join_gap of 0, in the same order. Elements of
/// `indices` past the returned count may be overwritten. It must not overlap the source indices.
BACKCULL_API IndexResult cull_indices(const Mesh& mesh, const View& view,
                                      const Matrix4& world_from_object,
                                      std::span<std::uint32_t> indices,
                                      const IndexOptions& options = {}) noexcept;
BACKCULL_API IndexResult cull_indices(const Mesh& mesh, const View& view,
                                      const Matrix4& world_from_object,
                                      std::span<std::uint16_t> indices,
                                      const IndexOptions& options = {}) noexcept;

}  // namespace backcull
