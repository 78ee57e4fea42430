// Culling one placement of one mesh. Nothing here allocates, throws or starts a thread.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/types.hpp>
#include <backcull/view.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace backcull {

/// What culling did. Calls add to it. A triangle counts under the first test that rejected it. For
/// a union of views, `triangles_kept` counts each triangle once, and the rest are sums over its
/// views.
struct Counters {
  std::uint64_t nodes_visited = 0;        ///< Hierarchy nodes tested.
  std::uint64_t clusters_tested = 0;      ///< Clusters that needed a test of their own.
  std::uint64_t triangles_kept = 0;       ///< Before any ranges are joined across gaps.
  std::uint64_t rejected_by_frustum = 0;  ///< With clip planes, portals and outcodes.
  std::uint64_t rejected_by_backface = 0;
  std::uint64_t rejected_by_masks = 0;
  std::uint64_t rejected_by_exact = 0;
  std::uint64_t rejected_by_size = 0;
  std::uint64_t rejected_by_occlusion = 0;
  std::uint64_t rejected_by_pvs = 0;
};

/// What cull() wrote.
struct CullResult {
  /// Elements written to the caller's buffer.
  std::size_t count = 0;
  /// The transform mirrors the mesh: flip the renderer's front-face winding for these draws.
  bool mirrored = false;
  /// The buffer was too small. Ranges then still cover every visible triangle, by covering more,
  /// provided that there was room for one.
  bool overflowed = false;
};

/// The most ranges that cull() can write for this mesh in this view. `masks` and `exact` need many
/// times as many as the default tests.
BACKCULL_API std::size_t max_ranges(const Mesh& mesh, const View& view) noexcept;
/// The same for any view with these tests.
BACKCULL_API std::size_t max_ranges(const Mesh& mesh, const Tests& tests = {}) noexcept;

/// Writes the ranges to draw, ascending and with neighbours joined. `world_from_object` may be any
/// affine transform. Elements of `ranges` past the returned count may be overwritten. Asking for
/// `counters` takes a slower path. Tests::pvs applies only if the mesh is all that its asset
/// places: a model of several instances needs a Scene.
BACKCULL_API CullResult cull(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                             std::span<Range> ranges, Counters* counters = nullptr) noexcept;

/// The instruction set that the kernels run on here, such as "AVX2".
BACKCULL_API const char* instruction_set() noexcept;

}  // namespace backcull
