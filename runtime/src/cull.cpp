#include <backcull/cull.hpp>

#include "cull_instance.hpp"
#include "output/range_writer.hpp"
#include "triangles/triangle_stage.hpp"
#include "union/apart.hpp"

namespace backcull {

std::size_t max_ranges(const Mesh& mesh, const Tests& tests) noexcept {
  const bool per_triangle = tests.masks || tests.exact;
  return per_triangle ? (std::size_t{mesh.triangle_count} + 1) / 2 + spare_ranges
                      : max_cluster_ranges(mesh);
}

std::size_t max_ranges(const Mesh& mesh, const View& view) noexcept {
  return max_ranges(mesh, tests_for_room(view.state()));
}

BACKCULL_NEVER_INLINE bool localise_once(const detail::ViewState& view, const Placed& placed,
                                         std::uint32_t plane_bits, LocalView& local,
                                         Counters* counters) {
  return localise(view, placed, plane_bits, local, counters);
}

BACKCULL_NEVER_INLINE bool acts_as_one(const CullContext& context) {
  const Placed& placed = context.placed;
  return context.view.members.is_pair &&
         acts_as_one(context.view,
                     placed.posed ? transform_box(context.world_from_object, placed.mesh->box)
                                  : world_box(placed),
                     context.counters);
}

bool localise_alone(CullContext& context, LocalView& local) {
  const detail::ViewState& view = context.view;
  const Placed& placed = context.placed;
  if (is_union(view) && !acts_as_one(context)) {
    static constexpr Apart alone;
    context.apart = &alone;
    return true;
  }
  if (!localise_once(view, placed, first_bits(view.plane_count), local, context.counters)) {
    return false;
  }
  if (placed.mesh->pvs == nullptr || !asks_for_pvs(view)) return true;
  local.seen = seen_alone(*placed.mesh, view, context.world_from_object);
  return is_seen(*placed.mesh, local, context.counters);
}

CullResult cull_in_full(const CullContext& context, std::span<Range> ranges) {
  const ViewOptions& options = context.view.options;
  const bool apart = context.apart != nullptr;
  if (apart && context.view.members.plain && context.counters == nullptr && !context.placed.posed &&
      ranges.size() >= max_cluster_ranges(context.mesh())) {
    CullResult result;
    if (walk_apart(context, ranges.data(), result.count)) return result;
  }
  RangeWriter writer(ranges, options.join_gap);
  if (apart || options.tests.masks || options.tests.exact) {
    cull_triangles_to_ranges(context, writer);
  } else {
    walk_to_sink(context, writer);
  }
  return writer.result();
}

CullResult cull(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                std::span<Range> ranges, Counters* counters) noexcept {
  if (mesh.cull_data.empty()) return {};
  const detail::ViewState& state = view.state();
  const Placed placed = place(mesh, world_from_object);
  LocalView local;
  CullResult result;
  CullContext context{state, placed, world_from_object, local, counters};
  if (localise_alone(context, local)) {
    if (counters == nullptr && context.apart == nullptr && is_plain(state.options) &&
        !placed.posed && ranges.size() >= max_cluster_ranges(mesh)) {
      result.count = walk_to_ranges(mesh, local, ranges.data());
    } else {
      result = cull_in_full(context, ranges);
    }
  }
  result.mirrored = placed.mirrored;
  return result;
}

}  // namespace backcull
