// Culling into a compacted index buffer, which takes one draw however many ranges it holds. It
// suits WebGL, WebGPU and phones, and the `masks` and `exact` tests. Nothing here allocates, throws
// or starts a thread.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/cull.hpp>
#include <backcull/scene.hpp>
#include <backcull/types.hpp>
#include <backcull/view.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace backcull {

/// The optional arguments of cull_indices().
struct IndexOptions {
  /// Replaces the mesh's own: for one from bake_mesh(), the same vertices, with the triangles in
  /// BakedMesh::triangle_order. Only the `exact` test reads positions, and it is skipped without.
  const MeshArrays* geometry = nullptr;
  Counters* counters = nullptr;
};

/// Whether indices could be written, or else why not.
enum class IndexStatus : std::uint8_t {
  ok,
  buffer_too_small,   ///< max_indices() is always enough.
  no_indices,         ///< The mesh or the arrays do not have three per triangle, or it was removed.
  too_many_vertices,  ///< More than 65,536, for a 16-bit buffer.
};

/// What cull_indices() wrote.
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
/// The same, in 16 bits.
BACKCULL_API IndexResult cull_indices(const Mesh& mesh, const View& view,
                                      const Matrix4& world_from_object,
                                      std::span<std::uint16_t> indices,
                                      const IndexOptions& options = {}) noexcept;

/// The optional arguments of compact_indices().
struct CompactOptions {
  /// The fingerprint of the indices that the renderer holds, or 0. Go back to 0 after changing or
  /// freeing a mesh or its arrays, which it knows by their address, unless Scene::remove() took
  /// out their instances.
  std::uint64_t previous = 0;
  /// By instance, for each draw's base_vertex. Instances past the end get zero.
  std::span<const BufferOffsets> offsets;
  /// By instance, as IndexOptions::geometry. Those past the end, or without indices, use the
  /// mesh's.
  std::span<const MeshArrays> geometry;
};

/// What compact_indices() wrote.
struct [[nodiscard]] CompactResult {
  /// Unless this is `ok`, no index was written and the draws are of no use.
  IndexStatus status = IndexStatus::ok;
  /// Indices in the frame; after `buffer_too_small`, the room that they need.
  std::size_t count = 0;
  /// If false, the indices are those of `previous`. None was written, and there is nothing to
  /// upload.
  bool changed = false;
  std::uint64_t fingerprint = 0;  ///< For the next call's `previous`.
};

/// The most indices that compact_indices() can write for this scene.
BACKCULL_API std::size_t max_indices(const Scene& scene) noexcept;

/// Copies the ranges of `visible`, which `scene` gave, into one index buffer of fewer than 2³²
/// indices. draws[i] then draws visible.instances[i] from it. Each mesh keeps its vertex numbers.
BACKCULL_API CompactResult compact_indices(const Scene& scene, const SceneResult& visible,
                                           std::span<std::uint32_t> indices,
                                           std::span<DrawCommand> draws,
                                           const CompactOptions& options = {}) noexcept;
/// The same, in 16 bits.
BACKCULL_API CompactResult compact_indices(const Scene& scene, const SceneResult& visible,
                                           std::span<std::uint16_t> indices,
                                           std::span<DrawCommand> draws,
                                           const CompactOptions& options = {}) noexcept;

}  // namespace backcull
