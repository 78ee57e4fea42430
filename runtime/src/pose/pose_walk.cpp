// Culling by a pose. No node above the clusters has bounds for it, so each group is tested whole.

#include "pose/pose_state.hpp"

namespace backcull {
namespace {

using Verdicts = std::array<std::uint8_t, layout::max_group_clusters * layout::batch_width>;

/// From the stand-in's mesh space. The margins gain the rounding of coordinates as large as these.
void carry_to_pose_space(const Pose::State& pose, LocalView& view) {
  const auto [x, y, z] = pose.box_centre;
  const float rounding = 0x1p-18F * (std::abs(x) + std::abs(y) + std::abs(z) + pose.box_scale);
  for (auto& [a, b, c, d] : std::span(view.planes).first(view.plane_count)) {
    d = d * pose.box_scale - (a * x + b * y + c * z) + rounding;
  }
  if (!view.backface) {
    view.eye = {};
    view.margin = 1;
    return;
  }
  for (std::size_t k = 0; k < 3; ++k) {
    view.eye[k] = view.eye[k] * pose.box_scale + view.eye[3] * pose.box_centre[k];
  }
  view.margin = view.margin * pose.box_scale + rounding;
}

/// Puts the verdicts in the clusters' order.
void gather_kept(const Verdicts& verdicts, const std::uint16_t* lanes, GroupResult& result) {
  result.kept = result.mixed = result.straddling = {};
  const std::uint32_t count = result.group.cluster_count();
  for (std::uint32_t first = 0; first < count; first += layout::block_width) {
    std::uint32_t bits = 0;
    for (std::uint32_t i = std::min(count, first + layout::block_width); i-- > first;) {
      bits = 2 * bits + (verdicts[lanes[i]] & posed_kept);
    }
    result.kept[first / layout::block_width] = bits;
  }
}

void count_verdicts(const Verdicts& verdicts, const std::uint16_t* lanes, layout::Node group,
                    Counters& counters) {
  counters.clusters_tested += group.cluster_count();
  for (std::uint32_t i = 0; i < group.cluster_count(); ++i) {
    const std::uint8_t verdict = verdicts[lanes[i]];
    const std::uint32_t triangles = group.cluster_start(i + 1) - group.cluster_start(i);
    (verdict == 0               ? counters.rejected_by_frustum
     : verdict == posed_in_view ? counters.rejected_by_backface
                                : counters.triangles_kept) += triangles;
  }
}

}  // namespace

void Pose::State::walk(const CullContext& context, ClusterSink& sink) const {
  Counters* counters = context.counters;
  LocalView view;
  view.plane_count = 0;
  view.backface = false;
  if (has_pose) {
    const Placed placed = place(stand_in, context.world_from_object);
    if (!localise_planes(context.view, placed, first_bits(context.view.plane_count), view)) {
      if (counters != nullptr) counters->rejected_by_frustum += mesh.triangle_count;
      return;
    }
    localise_eye(context.view, placed, view);
  }
  if (view.plane_count == 0 && !view.backface) {
    if (counters != nullptr) counters->triangles_kept += mesh.triangle_count;
    return sink.accept(Range{0, mesh.triangle_count});
  }
  carry_to_pose_space(*this, view);

  const PosedBatch* next = batches.data();
  const std::uint32_t* batch_count = tables.group_batches.data();
  const std::uint16_t* lanes = tables.lanes.data();
  layout::for_each_group(layout::root(mesh), [&](layout::Node group, std::uint32_t) {
    Verdicts verdicts;
    test_posed_batches({next, *batch_count}, view, verdicts.data());
    GroupResult result(group);
    gather_kept(verdicts, lanes, result);
    if (counters != nullptr) count_verdicts(verdicts, lanes, group, *counters);
    sink.accept(result);
    next += *batch_count++;
    lanes += group.cluster_count();
  });
}

}  // namespace backcull
