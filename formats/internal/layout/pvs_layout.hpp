// The layout of baked visibility: a header, the instances, a tree of cells, and each cell's bits
// as they differ from an earlier cell's.
// docs/format.md describes it in full.
#pragma once

#include <backcull/asset.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace backcull::layout {

/// Space is in seven regions: the model's box, and what lies beyond each of its faces.
inline constexpr std::uint32_t region_count = 7;
inline constexpr std::uint32_t inner_region = 0;

/// A link below `first_cell` is the index of a split, and one from there up names a cell.
using CellLink = std::uint16_t;
inline constexpr CellLink first_cell = 0x8000;
inline constexpr CellLink no_cell = 0xFFFF;

struct PvsHeader {
  /// Define box space, q = (p − centre) / half, in which the model fits [−1, 1]³.
  Vector3 centre;
  Vector3 half;
  /// In model units, how far the inner region's cells were sampled beyond their walls.
  double margin;
  std::uint32_t split_count;
  std::uint32_t cell_count;
  std::uint32_t words_per_cell;
  std::array<CellLink, region_count> roots;
  std::array<std::uint16_t, 3> unused;
};

struct CellSplit {
  float at;
  std::uint32_t axis;
  std::array<CellLink, 2> sides;  ///< Below `at`, and from there up.
};

/// A homogeneous point of box space, with w ≥ 0.
template <class Real>
using BoxPoint = std::array<Real, 4>;

template <class Real>
std::uint32_t region_of(const BoxPoint<Real>& q) {
  std::uint32_t k = std::abs(q[1]) > std::abs(q[0]) ? 1 : 0;
  if (std::abs(q[2]) > std::abs(q[k])) k = 2;
  return std::abs(q[k]) <= q[3] ? inner_region : 1 + 2 * k + (q[k] < 0 ? 1 : 0);
}

/// The region's three coordinates, each times the fourth element. In the box they are those of box
/// space. Beyond a face they are where the line to the centre meets that face, from −1 to 1, and
/// the nearness, from 0 at infinity to 1 on the face. Straight lines stay straight.
template <class Real>
BoxPoint<Real> in_region(const BoxPoint<Real>& q, std::uint32_t region) {
  if (region == inner_region) return q;
  const std::uint32_t k = (region - 1) / 2;
  return {q[(k + 1) % 3], q[(k + 2) % 3], q[3], region % 2 == 0 ? -q[k] : q[k]};
}

/// The point with these coordinates in the region.
template <class Real>
BoxPoint<Real> from_region(const std::array<Real, 3>& place, std::uint32_t region) {
  if (region == inner_region) return {place[0], place[1], place[2], 1};
  const Real side = region % 2 == 0 ? -1 : 1;
  if (region <= 2) return {side, place[0], place[1], place[2]};
  if (region <= 4) return {place[1], side, place[0], place[2]};
  return {place[0], place[1], side, place[2]};
}

/// A node of a mesh's hierarchy, by its clusters' numbers. Siblings are consecutive.
struct NodeClusters {
  std::uint32_t first;
  std::uint32_t end;
  std::uint32_t first_child;  ///< Among the nodes of the same mesh, of which the root is 0.
};

/// What every Pvs of an open asset really is.
struct OpenPvs : Pvs {
  const PvsHeader* header = nullptr;
  std::span<const CellSplit> splits;
  std::span<const Mesh> meshes;
  std::span<const Instance> placed;
  std::vector<std::uint32_t> words;  ///< `bits`, and one word more for readers that take two.
  std::vector<NodeClusters> nodes;
  std::vector<std::uint32_t> root_of_mesh;  ///< Into `nodes`.
};

inline const OpenPvs& opened(const Pvs& pvs) {
  return static_cast<const OpenPvs&>(pvs);
}

}  // namespace backcull::layout
