#include "pvs_section.hpp"

#include "maths/whole_numbers.hpp"
#include "support/parallel.hpp"

#include <algorithm>

namespace backcull::visibility {
namespace {

bool is_ever_seen(const InstanceTargets& instance, const BitTable& seen) {
  for (std::uint32_t c = 0; c < instance.count; ++c) {
    if (std::ranges::any_of(seen.row(instance.first + c), std::identity())) return true;
  }
  return false;
}

/// Returns the bits of a cell. Instances that are never seen share one run of zeros, at the end.
std::uint32_t place_bits(std::span<const InstanceTargets> instances, const BitTable& seen,
                         std::span<PvsInstance> placed) {
  std::uint32_t end = 0;
  std::uint32_t zeros = 0;
  std::vector<std::size_t> unseen;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    const InstanceTargets& instance = instances[i];
    placed[i] = {PvsInstance::never_dropped,
                 instance.count != 0 && !instance.see_through ? 1U : 0U};
    if (is_ever_seen(instance, seen)) {
      placed[i].first_bit = end;
      end += instance.count;
    } else if (instance.count != 0) {
      unseen.push_back(i);
      zeros = std::max(zeros, instance.count);
    }
  }
  for (const std::size_t i : unseen) placed[i].first_bit = end;
  return end + zeros;
}

using Bytes = std::span<const std::byte>;

std::size_t differences(Bytes a, Bytes b) {
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < a.size(); ++i) count += a[i] != b[i] ? 1 : 0;
  return count;
}

/// A cell's row of `size` bytes, as it differs from the most alike of those shortly before it.
std::vector<std::byte> pack_row(Bytes rows, std::size_t size, std::size_t cell) {
  const std::vector<std::byte> zeros(size);
  const Bytes row = rows.subspan(cell * size, size);
  Bytes like = zeros;
  std::size_t fewest = differences(row, like);
  std::vector<std::byte> packed(1);
  for (std::size_t back = 1; back <= std::min<std::size_t>(cell, 255); ++back) {
    const Bytes other = rows.subspan((cell - back) * size, size);
    const std::size_t count = differences(row, other);
    if (count >= fewest) continue;
    fewest = count;
    like = other;
    packed[0] = static_cast<std::byte>(back);
  }
  std::size_t mask = 0;
  for (std::size_t i = 0; i < size; ++i) {
    if (i % 8 == 0) {
      mask = packed.size();
      packed.emplace_back();
    }
    if (row[i] == like[i]) continue;
    packed[mask] |= std::byte{1} << i % 8;
    packed.push_back(row[i]);
  }
  return packed;
}

}  // namespace

double likely_size(std::size_t instances, std::size_t splits, std::size_t cells,
                   std::size_t targets) {
  const std::size_t plain = sizeof(layout::PvsHeader) + instances * sizeof(PvsInstance) +
                            splits * sizeof(layout::CellSplit) + cells;
  const std::size_t packed = cells * divide_up(targets, 32) * sizeof(std::uint32_t);
  return static_cast<double>(plain) + packed_part * static_cast<double>(packed);
}

std::vector<std::byte> write_section(const UnitSpace& space, const CellTree& cells,
                                     std::span<const InstanceTargets> instances,
                                     const BitTable& seen) {
  std::vector<PvsInstance> placed(instances.size());
  const layout::PvsHeader header{.centre = space.centre,
                                 .half = {space.half.x * space.radius, space.half.y * space.radius,
                                          space.half.z * space.radius},
                                 .margin = inner_margin * space.radius,
                                 .split_count = static_cast<std::uint32_t>(cells.splits().size()),
                                 .cell_count = cells.cell_count(),
                                 .words_per_cell = static_cast<std::uint32_t>(
                                     divide_up(place_bits(instances, seen, placed), 32)),
                                 .roots = cells.roots()};
  std::vector<std::uint32_t> bits(std::size_t{header.cell_count} * header.words_per_cell);
  for_each_index(header.cell_count, 1, [&](std::size_t cell) {
    for (std::size_t i = 0; i < instances.size(); ++i) {
      for (std::uint32_t c = 0; c < instances[i].count; ++c) {
        if (!seen.has(instances[i].first + c, cell)) continue;
        const std::uint32_t bit = placed[i].first_bit + c;
        bits[cell * header.words_per_cell + bit / 32] |= 1U << bit % 32;
      }
    }
  });

  std::vector<std::vector<std::byte>> rows(header.cell_count);
  for_each_index(rows.size(), 1, [&](std::size_t cell) {
    rows[cell] = pack_row(std::as_bytes(std::span(bits)),
                          header.words_per_cell * sizeof(std::uint32_t), cell);
  });

  std::vector<Bytes> parts{std::as_bytes(std::span(&header, 1)), std::as_bytes(std::span(placed)),
                           std::as_bytes(cells.splits())};
  parts.insert(parts.end(), rows.begin(), rows.end());
  std::vector<std::byte> section;
  for (const Bytes part : parts) section.insert(section.end(), part.begin(), part.end());
  return section;
}

}  // namespace backcull::visibility
