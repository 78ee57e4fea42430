#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/flat.cpp"
#include <hwy/foreach_target.h>

#include "models/flat.hpp"

#include "cull_instance.hpp"
#include "output/boundary_writer-inl.hpp"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

/// The probes of a block that is far from a plane overflow, so there its clusters take its verdict.
HWY_FLATTEN std::size_t cull_flat(std::span<const layout::Node> groups, const LocalView& view,
                                  Range* ranges) {
  BoundaryWriter writer(ranges);
  for (const layout::Node group : groups) {
    const std::size_t stride = group.header().cluster_stride;
    Probes probes;
    GroupResult result(group);
    result.kept[0] = 0;  // GCC cannot tell that a group always has a block.
    if (view.backface) {
      test_child_facing(group, view.eye, view.margin, &probes);
      const std::int16_t* words = group.cluster_field(layout::cluster::plane);
      const auto facing = [&](std::uint32_t b) HWY_ATTR {
        return ~test_clusters<4>(words, stride, b, probes).rejected;
      };
      if (view.plane_count == 0) {
        writer.group(group, facing);
        continue;
      }
      for (std::uint32_t b = 0; b < group.child_count(); ++b) result.kept[b] = facing(b);
    } else {
      result.kept.fill(~0U);
    }
    for (std::uint32_t p = 0; p < view.plane_count; ++p) {
      const Verdict blocks = test_child_boxes(group, view.planes[p], &probes);
      for (std::uint32_t b = 0; b < group.child_count(); ++b) {
        const std::uint32_t outside =
            test_clusters<3>(group.cluster_field(layout::cluster::box), stride, b, probes).rejected;
        result.kept[b] &=
            ~(outside & ((blocks.passed >> b & 1) - 1)) & ((blocks.rejected >> b & 1) - 1);
      }
    }
    writer.group(result);
  }
  const Range last = groups.back().range();
  return writer.finish(last.first_triangle + last.triangle_count);
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(cull_flat);

tools::Workload tools::mesh_cull_workload(const Asset& asset, std::span<const Camera> cameras,
                                          bool flat) {
  std::vector<std::pair<Placed, std::vector<layout::Node>>> instances;
  std::size_t room = 0;
  for (const Instance& instance : asset.instances()) {
    const Mesh& mesh = asset.meshes()[instance.mesh];
    instances.push_back({place(mesh, instance.world_from_object), {}});
    layout::for_each_group(layout::root(mesh), [&](layout::Node group, std::uint32_t) {
      instances.back().second.push_back(group);
    });
    room = std::max(room, max_ranges(mesh));
  }
  std::vector<Matrix4> matrices(cameras.size());
  std::ranges::transform(cameras, matrices.begin(), clip_from_world);
  return [=, ranges = std::vector<Range>(room)]() mutable {
    std::size_t draws = 0;
    for (const Matrix4& matrix : matrices) {
      const View view({.clip_from_world = matrix});
      for (const auto& [placed, groups] : instances) {
        LocalView local;
        if (!localise(view.state(), placed, first_bits(view.state().plane_count), local, nullptr))
          continue;
        draws += flat ? HWY_DYNAMIC_DISPATCH(cull_flat)(groups, local, ranges.data())
                      : walk_to_ranges(*placed.mesh, local, ranges.data());
      }
    }
    return draws;
  };
}

}  // namespace backcull
#endif
