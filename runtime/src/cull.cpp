#include <backcull/cull.hpp>

#include "cull_instance.hpp"
#include "output/range_writer.hpp"
#include "triangles/triangle_stage.hpp"

namespace backcull {

std::size_t max_ranges(const Mesh& mesh, const Tests& tests) noexcept {
  const bool per_triangle = tests.masks || tests.exact;
  return per_triangle ? (std::size_t{mesh.triangle_count} + 1) / 2 + spare_ranges
                      : max_cluster_ranges(mesh);
}

std::size_t max_ranges(const Mesh& mesh, const View& view) noexcept {
  return max_ranges(mesh, view.state().options.tests);
}

CullResult cull_in_full(const CullContext& context, std::span<Range> ranges) {
  const ViewOptions& options = context.view.options;
  RangeWriter writer(ranges, options.join_gap);
  if (options.tests.masks || options.tests.exact) {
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
  if (localise_alone(state, placed, world_from_object, local, counters)) {
    if (counters == nullptr && is_plain(state.options) && !placed.posed &&
        ranges.size() >= max_cluster_ranges(mesh)) {
      result.count = walk_to_ranges(mesh, local, ranges.data());
    } else {
      result = cull_in_full({state, placed, world_from_object, local, counters}, ranges);
    }
  }
  result.mirrored = placed.mirrored;
  return result;
}

}  // namespace backcull
