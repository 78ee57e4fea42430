#include <backcull/asset.hpp>

#include "layout/cull_layout.hpp"
#include "out_of_memory.hpp"

namespace backcull {
namespace {

using namespace layout;

/// The kernel allows for the baker's float rounding with a margin. Here it goes into the bounds.
constexpr double normal_slack = 0x1p-21;

Cluster decode(const CullHeader& space, Node group, std::uint32_t i) {
  const auto of_block = [&](std::uint32_t field) -> double {
    return group.child_field(field)[i / block_width];
  };
  const auto word = [&](std::uint32_t field) { return group.cluster_field(field)[i]; };

  const std::uint32_t first = group.cluster_start(i);
  Cluster result{.range = {first, group.cluster_start(i + 1) - first}};
  for (std::uint32_t k = 0; k < 3; ++k) {
    const auto to_object = [&](double q) { return space.centre[k] + space.scale * q; };
    const double centre = of_block(child::box_centre + k);
    const double half = of_block(child::box_half + k);
    const std::int16_t box = word(cluster::box + k);
    result.box.low[k] = to_object(centre + half * interval_low(box) - float_margin);
    result.box.high[k] = to_object(centre + half * interval_high(box) + float_margin);
    result.origin[k] = to_object(of_block(child::origin + k));
    result.n[k] = interval_low(word(cluster::plane + k)) - normal_slack;
    result.m[k] = interval_high(word(cluster::plane + k)) + normal_slack;
  }
  const double unit = of_block(child::offset_scale);
  result.d_min = space.scale * (-unit * interval_high(word(cluster::plane + 3)) - float_margin);
  result.d_max = space.scale * (-unit * interval_low(word(cluster::plane + 3)) + float_margin);
  return result;
}

}  // namespace

Result<std::vector<Cluster>> list_clusters(const Mesh& mesh) noexcept {
  return allocating<Result<std::vector<Cluster>>>([&] {
    std::vector<Cluster> clusters;
    if (mesh.cull_data.empty()) return clusters;
    clusters.reserve(mesh.cluster_count);
    for_each_group(root(mesh), [&](Node group, std::uint32_t) {
      for (std::uint32_t i = 0; i < group.cluster_count(); ++i) {
        clusters.push_back(decode(cull_header(mesh), group, i));
      }
    });
    return clusters;
  });
}

}  // namespace backcull
