// Culling one instance, as both cull() and Scene::cull() do it.
#pragma once

#include "clusters/walk.hpp"
#include "compiler.hpp"
#include "visibility/placed_model.hpp"

namespace backcull {

/// Fills `local` with the planes that `plane_bits` selects and the eye, or both eyes of a pair.
/// Returns false, and counts the mesh as rejected, if none of it is in view.
BACKCULL_ALWAYS_INLINE bool localise(const detail::ViewState& view, const Placed& placed,
                                     std::uint32_t plane_bits, LocalView& local,
                                     Counters* counters) {
  if (view.empty || !localise_planes(view, placed, plane_bits, local)) {
    if (counters != nullptr) counters->rejected_by_frustum += placed.mesh->triangle_count;
    return false;
  }
  if (is_union(view) && view.members.is_pair) {
    localise_eyes(view, placed, local);
  } else {
    localise_eye(view, placed, local);
  }
  return true;
}

/// The same, as one copy of the code.
bool localise_once(const detail::ViewState& view, const Placed& placed, std::uint32_t plane_bits,
                   LocalView& local, Counters* counters);

/// Returns false, and counts the mesh as rejected, if `local.seen` hides all of it.
inline bool is_seen(const Mesh& mesh, const LocalView& local, Counters* counters) {
  const bool seen = !local.seen || local.seen.any_in(0);
  if (counters != nullptr && !seen) counters->rejected_by_pvs += mesh.triangle_count;
  return seen;
}

/// Whether the context's view, which is a union, is culled as one for this instance.
bool acts_as_one(const CullContext& context);

/// Gets a mesh that is not in a scene ready: it fills `local`, which is the context's, or else sets
/// the context's `apart`. Returns false if it is known that none of the mesh is kept.
bool localise_alone(CullContext& context, LocalView& local);

/// Whether walk_to_ranges() does all that the view asks for.
inline bool is_plain(const ViewOptions& options) {
  return has_plain_tests(options) && options.join_gap <= 1;
}

/// max_ranges() for the cluster tests: every other cluster survives.
inline std::size_t max_cluster_ranges(const Mesh& mesh) {
  return (std::size_t{mesh.cluster_count} + 1) / 2 + spare_ranges;
}

/// Takes any view and any buffer. Leaves CullResult::mirrored unset.
CullResult cull_in_full(const CullContext& context, std::span<Range> ranges);

}  // namespace backcull
