// Culling by a pose. No node above the clusters has bounds for it, so each group is tested whole.

#include "cull_instance.hpp"
#include "pose/pose_state.hpp"

#include <algorithm>
#include <cstring>

namespace backcull {
namespace {

using Verdicts = std::array<std::uint8_t, layout::max_group_clusters * layout::batch_width>;

/// From the stand-in's mesh space. The margins gain the rounding of coordinates as large as these.
BACKCULL_NEVER_INLINE void carry_to_pose_space(const Pose::State& pose, LocalView& view) {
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

/// From pose space, back through a joint x = A·p + t. A normal n becomes cof(A)·n, so the eye (e,
/// w) becomes (cof(A)ᵀ(e − w·t), w·det A). That needs no inverse, and a mirror turns the sides.
void carry_through_joint(const Pose::State& pose, std::size_t joint, const LocalView& posed,
                         LocalView& view) {
  const auto column = [&](std::size_t k) -> Vector3 {
    const MatrixBatch* matrices = pose.matrices.data();
    return {element_of(matrices, joint, k), element_of(matrices, joint, 4 + k),
            element_of(matrices, joint, 8 + k)};
  };
  const std::array<Vector3, 4> m{column(0), column(1), column(2), column(3)};
  const auto floats = [](double x, double y, double z, double w) {
    return std::array{static_cast<float>(x), static_cast<float>(y), static_cast<float>(z),
                      static_cast<float>(w)};
  };
  view.plane_count = posed.plane_count;
  for (std::uint32_t p = 0; p < posed.plane_count; ++p) {
    const auto [a, b, c, d] = posed.planes[p];
    const Vector3 n{a, b, c};
    view.planes[p] =
        floats(dot(n, m[0]), dot(n, m[1]), dot(n, m[2]), dot(n, m[3]) + d + pose.joint_error);
  }
  const auto [x, y, z, w] = posed.eye;
  const Vector3 v{x - w * m[3][0], y - w * m[3][1], z - w * m[3][2]};
  const Vector3 across = cross(m[0], m[1]);
  view.eye = floats(dot(cross(m[1], m[2]), v), dot(cross(m[2], m[0]), v), dot(across, v),
                    w * dot(across, m[2]));
  // No component of a posed normal exceeds this. The floor is for what underflows.
  const double size = (norm1(m[0]) + norm1(m[1])) * norm1(m[2]) + norm1(m[0]) * norm1(m[1]);
  view.margin = static_cast<float>(2 * size * (posed.margin + pose.joint_error)) + 0x1p-60F;
}

/// Tests a group's batches, in runs that are not rigid or have one joint.
BACKCULL_NEVER_INLINE void test_batches(const Pose::State& pose, std::size_t first,
                                        std::size_t count, const LocalView& view,
                                        Verdicts& verdicts) {
  const layout::PoseBatch* batches = &pose.tables.batches[first];
  const auto kind = [&](std::size_t b) {
    return batches[b].rigid != 0 ? batches[b].main_joint : -1;
  };
  for (std::size_t start = 0, end = 0; start < count; start = end) {
    while (end < count && kind(end) == kind(start)) ++end;
    LocalView at_rest;
    if (kind(start) >= 0) carry_through_joint(pose, batches[start].main_joint, view, at_rest);
    test_posed_batches({&pose.batches[first + start], end - start},
                       kind(start) >= 0 ? at_rest : view, &verdicts[start * layout::batch_width]);
  }
}

/// Also keeps what is in view and faces a second eye.
void add_second_eye(const Verdicts& second, std::size_t batch_count, Verdicts& verdicts) {
  static_assert(posed_in_view >> 1 == posed_kept && layout::batch_width == sizeof(std::uint64_t));
  for (std::size_t at = 0; at < batch_count * layout::batch_width; at += layout::batch_width) {
    std::uint64_t own = 0;
    std::uint64_t other = 0;
    std::memcpy(&own, &verdicts[at], sizeof own);
    std::memcpy(&other, &second[at], sizeof other);
    own |= own >> 1 & other & 0x0101'0101'0101'0101;
    std::memcpy(&verdicts[at], &own, sizeof own);
  }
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
  const Range whole{context.window.first_triangle,
                    std::min(context.window.triangle_count, mesh.triangle_count)};
  LocalView view;
  view.plane_count = 0;
  view.backface = false;
  if (has_pose) {
    const Placed placed = place(stand_in, context.world_from_object);
    if (!localise_once(context.view, placed, first_bits(context.view.plane_count), view, nullptr)) {
      if (counters != nullptr) counters->rejected_by_frustum += whole.triangle_count;
      return;
    }
  }
  if (view.plane_count == 0 && !view.backface) {
    if (counters != nullptr) counters->triangles_kept += whole.triangle_count;
    return sink.accept(whole);
  }
  LocalView second;  // For the other eye of a pair, which needs no planes.
  const bool is_pair = view.backface && view.has_second_eye;
  if (is_pair) {
    second.eye = view.second_eye;
    second.margin = view.margin;
    second.backface = true;
    second.plane_count = 0;
    carry_to_pose_space(*this, second);
  }
  carry_to_pose_space(*this, view);

  std::size_t next = 0;
  const std::uint32_t* batch_count = tables.group_batches.data();
  const std::uint16_t* lanes = tables.lanes.data();
  layout::for_each_group(layout::root(mesh), [&](layout::Node group, std::uint32_t) {
    if (group.range().first_triangle - whole.first_triangle < whole.triangle_count) {
      Verdicts verdicts;
      test_batches(*this, next, *batch_count, view, verdicts);
      if (is_pair) {
        Verdicts more;
        test_batches(*this, next, *batch_count, second, more);
        add_second_eye(more, *batch_count, verdicts);
      }
      GroupResult result(group);
      gather_kept(verdicts, lanes, result);
      if (counters != nullptr) count_verdicts(verdicts, lanes, group, *counters);
      sink.accept(result);
    }
    next += *batch_count++;
    lanes += group.cluster_count();
  });
}

}  // namespace backcull
