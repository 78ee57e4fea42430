// Culling one instance, as both cull() and Scene::cull() do it.
#pragma once

#include "clusters/walk.hpp"
#include "compiler.hpp"
#include "visibility/placed_model.hpp"

namespace backcull {

/// Fills `local` with the planes that `plane_bits` selects and the eye. Returns false, and counts
/// the mesh as rejected, if none of it is in view.
BACKCULL_ALWAYS_INLINE bool localise(const detail::ViewState& view, const Placed& placed,
                                     std::uint32_t plane_bits, LocalView& local,
                                     Counters* counters) {
  if (view.empty || !localise_planes(view, placed, plane_bits, local)) {
    if (counters != nullptr) counters->rejected_by_frustum += placed.mesh->triangle_count;
    return false;
  }
  localise_eye(view, placed, local);
  return true;
}

/// Returns false, and counts the mesh as rejected, if `local.seen` hides all of it.
inline bool is_seen(const Mesh& mesh, const LocalView& local, Counters* counters) {
  if (!local.seen || local.seen.any_in(0)) return true;
  if (counters != nullptr) counters->rejected_by_pvs += mesh.triangle_count;
  return false;
}

/// Both, with all of the view's planes, for a mesh that is not in a scene.
BACKCULL_ALWAYS_INLINE bool localise_alone(const detail::ViewState& view, const Placed& placed,
                                           const Matrix4& world_from_object, LocalView& local,
                                           Counters* counters) {
  if (!localise(view, placed, first_bits(view.plane_count), local, counters)) return false;
  if (!view.options.tests.pvs || placed.mesh->pvs == nullptr) return true;
  local.seen = seen_alone(*placed.mesh, view, world_from_object);
  return is_seen(*placed.mesh, local, counters);
}

/// Whether the view asks for nothing but planes, and the facing and baked visibility of clusters.
inline bool is_plain(const ViewOptions& options) {
  return !options.tests.masks && !options.tests.exact && options.join_gap <= 1 &&
         !(options.min_pixels > 0) && options.occluders == nullptr;
}

/// max_ranges() for the cluster tests: every other cluster survives.
inline std::size_t max_cluster_ranges(const Mesh& mesh) {
  return (std::size_t{mesh.cluster_count} + 1) / 2 + spare_ranges;
}

/// Takes any view and any buffer. Leaves CullResult::mirrored unset.
CullResult cull_in_full(const CullContext& context, std::span<Range> ranges);

}  // namespace backcull
