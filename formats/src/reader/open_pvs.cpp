#include "reader/open_pvs.hpp"

#include "layout/cull_layout.hpp"
#include "maths/affine.hpp"
#include "reader/validate.hpp"

namespace backcull {
namespace {

/// Takes `count` values off the front of `bytes`.
template <class T>
std::span<const T> take(std::span<const std::byte>& bytes, std::uint64_t count) {
  check(count <= bytes.size() / sizeof(T), "the baked visibility is too short");
  const std::span values(reinterpret_cast<const T*>(bytes.data()), static_cast<std::size_t>(count));
  bytes = bytes.subspan(values.size_bytes());
  return values;
}

/// A split may lead only to later ones, which rules out cycles.
void check_cells(const layout::PvsHeader& header, std::span<const layout::CellSplit> splits) {
  bool valid = all_finite(header.centre) && is_finite(header.margin) && header.margin >= 0;
  for (const double half : header.half) valid &= is_finite(half) && half > 0;
  const auto check_link = [&](std::uint32_t link, std::size_t least) {
    valid &= link < layout::first_cell
                 ? link >= least && link < splits.size()
                 : link == layout::no_cell || link - layout::first_cell < header.cell_count;
  };
  for (const layout::CellLink root : header.roots) check_link(root, 0);
  for (std::size_t i = 0; i < splits.size(); ++i) {
    valid &= is_finite(splits[i].at) && splits[i].axis < 3;
    for (const layout::CellLink side : splits[i].sides) check_link(side, i + 1);
  }
  check(valid && header.cell_count < layout::first_cell, "a visibility cell is wrong");
}

/// Fills nodes[root + index] and all below it, and returns where its clusters end.
std::uint32_t number_clusters(layout::Node node, std::uint32_t first, std::size_t root,
                              std::size_t index, std::vector<layout::NodeClusters>& nodes) {
  const auto first_child = static_cast<std::uint32_t>(nodes.size() - root);
  const std::uint32_t children = node.is_group() ? 0 : node.child_count();
  nodes.resize(nodes.size() + children);
  std::uint32_t end = first + node.cluster_count();
  for (std::uint32_t i = 0; i < children; ++i) {
    end = number_clusters(node.child(i), end, root, first_child + i, nodes);
  }
  nodes[root + index] = {first, end, first_child};
  return end;
}

}  // namespace

layout::OpenPvs open_pvs(std::span<const std::byte> section, std::span<const Mesh> meshes,
                         std::span<const Instance> instances) {
  layout::OpenPvs pvs;
  pvs.data = section;
  const layout::PvsHeader& header = take<layout::PvsHeader>(section, 1).front();
  pvs.header = &header;
  pvs.cell_count = header.cell_count;
  pvs.words_per_cell = header.words_per_cell;
  pvs.margin = header.margin;
  pvs.instances = take<PvsInstance>(section, instances.size());
  pvs.splits = take<layout::CellSplit>(section, header.split_count);
  pvs.bits = take<std::uint32_t>(section, std::uint64_t{header.cell_count} * header.words_per_cell);
  check(section.empty(), "the baked visibility is too long");
  check_cells(header, pvs.splits);

  const std::uint64_t bits = std::min<std::uint64_t>(32ULL * header.words_per_cell, 1U << 31);
  for (std::size_t i = 0; i < instances.size(); ++i) {
    const std::uint64_t first = pvs.instances[i].first_bit;
    const Mesh& mesh = meshes[instances[i].mesh];
    check(first == PvsInstance::never_dropped ||
              (first + mesh.cluster_count <= bits && !mesh.deforming),
          "an instance's visibility bits are out of place");
  }

  pvs.meshes = meshes;
  pvs.placed = instances;
  pvs.root_of_mesh = std::vector<std::uint32_t>(meshes.size());
  for (std::size_t m = 0; m < meshes.size(); ++m) {
    const std::size_t root = pvs.nodes.size();
    pvs.root_of_mesh[m] = static_cast<std::uint32_t>(root);
    pvs.nodes.resize(root + 1);
    number_clusters(layout::root(meshes[m]), 0, root, 0, pvs.nodes);
  }
  return pvs;
}

}  // namespace backcull
