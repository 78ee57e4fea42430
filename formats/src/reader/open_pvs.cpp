#include "reader/open_pvs.hpp"

#include "layout/cull_layout.hpp"
#include "maths/affine.hpp"

#include <bit>
#include <cstring>

namespace backcull {
namespace {

/// Takes `count` values off the front of `bytes`.
template <class T>
Damage take(std::span<const std::byte>& bytes, std::uint64_t count, std::span<const T>& values) {
  BACKCULL_CHECK(count <= bytes.size() / sizeof(T), "the baked visibility is too short");
  values = {reinterpret_cast<const T*>(bytes.data()), static_cast<std::size_t>(count)};
  bytes = bytes.subspan(values.size_bytes());
  return nullptr;
}

/// A split may lead only to later ones, which rules out cycles.
Damage check_cells(const layout::PvsHeader& header, std::span<const layout::CellSplit> splits) {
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
  BACKCULL_CHECK(valid && header.cell_count < layout::first_cell, "a visibility cell is wrong");
  return nullptr;
}

Damage unpack_bits(const layout::PvsHeader& header, std::span<const std::byte> packed,
                   std::vector<std::uint32_t>& words) {
  // The masks take an eighth of the result, so a small file cannot ask for much memory.
  const std::uint64_t all_words = std::uint64_t{header.cell_count} * header.words_per_cell;
  BACKCULL_CHECK(all_words / 2 <= packed.size(), "the baked visibility is too short");
  words = std::vector<std::uint32_t>(static_cast<std::size_t>(all_words) + 1);
  const std::size_t size = sizeof(std::uint32_t) * header.words_per_cell;
  const auto* next = reinterpret_cast<const std::uint8_t*>(packed.data());
  const std::uint8_t* const end = next + packed.size();
  auto* row = reinterpret_cast<std::uint8_t*>(words.data());
  for (std::uint32_t cell = 0; cell < header.cell_count; ++cell, row += size) {
    BACKCULL_CHECK(next != end, "the baked visibility is too short");
    const std::uint32_t back = *next++;
    BACKCULL_CHECK(back <= cell, "a visibility cell is wrong");
    if (back != 0) std::memcpy(row, row - back * size, size);
    for (std::size_t first = 0; first < size; first += 8) {
      BACKCULL_CHECK(next != end, "the baked visibility is too short");
      for (unsigned mask = *next++; mask != 0; mask &= mask - 1) {
        const std::size_t at = first + static_cast<std::size_t>(std::countr_zero(mask));
        BACKCULL_CHECK(next != end && at < size, "a visibility cell is wrong");
        row[at] = *next++;
      }
    }
  }
  BACKCULL_CHECK(next == end, "the baked visibility is too long");
  return nullptr;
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

Damage open_pvs(std::span<const std::byte> section, std::span<const Mesh> meshes,
                std::span<const Instance> instances, layout::OpenPvs& pvs) {
  pvs.data = section;
  std::span<const layout::PvsHeader> headers;
  BACKCULL_STEP(take(section, 1, headers));
  const layout::PvsHeader& header = headers.front();
  pvs.header = &header;
  pvs.cell_count = header.cell_count;
  pvs.words_per_cell = header.words_per_cell;
  pvs.margin = header.margin;
  BACKCULL_STEP(take(section, instances.size(), pvs.instances));
  BACKCULL_STEP(take(section, header.split_count, pvs.splits));
  BACKCULL_STEP(check_cells(header, pvs.splits));
  BACKCULL_STEP(unpack_bits(header, section, pvs.words));
  pvs.bits = std::span(pvs.words).first(pvs.words.size() - 1);

  const std::uint64_t bits = std::min<std::uint64_t>(32ULL * header.words_per_cell, 1U << 31);
  for (std::size_t i = 0; i < instances.size(); ++i) {
    const std::uint64_t first = pvs.instances[i].first_bit;
    const Mesh& mesh = meshes[instances[i].mesh];
    BACKCULL_CHECK(first == PvsInstance::never_dropped ||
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
  return nullptr;
}

}  // namespace backcull
