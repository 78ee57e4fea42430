// Finding the eye's cell, and whether the view sees only what an eye there can.

#include "visibility/placed_model.hpp"

namespace backcull {
namespace {

using layout::BoxPoint;

/// Against rounding, in box space.
constexpr double touching = 0x1p-20;

Plane in_box_space(const Plane& plane, const PlacedModel& model) {
  const Affine& m = model.world_from_box;
  Plane result;
  for (std::size_t k = 0; k < 4; ++k) result[k] = dot(xyz(plane), {m[0][k], m[1][k], m[2][k]});
  result[3] += plane[3];
  return result;
}

bool holds_box(const Plane& plane) {
  return plane[3] >= (1 - touching) * norm1(xyz(plane));
}

/// A row of the view's matrix, times `sign`, plus `w` times the last row.
Plane clip_plane(const ViewOptions& options, std::size_t row, double sign, double w) {
  const Matrix4& m = options.clip_from_world;
  Plane plane;
  for (std::size_t k = 0; k < 4; ++k) plane[k] = sign * m(row, k) + w * m(3, k);
  return plane;
}

/// A ray starts at the near plane. So all is well if that is in front of the whole model, or if its
/// corners are in `room`, a box of box space from which all that is seen was baked.
bool near_plane_is_safe(const PlacedModel& model, const ViewOptions& options,
                        const BoxPoint<double>& eye, const Box& room) {
  if (options.clamp_near) return true;
  const double sign = options.reversed_z ? -1 : 1;
  const Plane near = in_box_space(clip_plane(options, 2, sign, -sign * near_depth(options)), model);
  if (holds_box(near)) return true;

  // An orthographic view gives NaN from here on.
  const Vector3 apex{eye[0] / eye[3], eye[1] / eye[3], eye[2] / eye[3]};
  const Vector3 ahead = xyz(in_box_space(clip_plane(options, 0, 0, 1), model));
  const auto side = [&](std::size_t row, std::uint32_t which) {
    return xyz(in_box_space(clip_plane(options, row, which != 0 ? 1 : -1, 1), model));
  };
  bool safe = true;
  for (std::uint32_t corner = 0; corner < 4; ++corner) {
    const Vector3 edge = cross(side(0, corner & 1), side(1, corner & 2));
    const double along = -(dot(xyz(near), apex) + near[3]) / dot(xyz(near), edge);
    // A slanted near plane may never meet the edge.
    safe &= dot(xyz(near), edge) * dot(ahead, edge) > 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const double at = apex[k] + along * edge[k];
      safe &= at >= room.low[k] && at <= room.high[k];
    }
  }
  return safe;
}

/// `cell` is in the region's coordinates.
Box room_for_near_plane(const layout::PvsHeader& header, std::uint32_t region, Box cell) {
  if (region != layout::inner_region) {
    Box beyond{empty_box.high, empty_box.low};
    (region % 2 == 0 ? beyond.high : beyond.low)[(region - 1) / 2] = region % 2 == 0 ? -1 : 1;
    return beyond;
  }
  for (std::size_t k = 0; k < 3; ++k) {
    cell.low[k] -= header.margin / header.half[k];
    cell.high[k] += header.margin / header.half[k];
  }
  return cell;
}

}  // namespace

PvsCell find_cell(const PlacedModel& model, const detail::ViewState& view) {
  const layout::OpenPvs& pvs = *model.pvs;
  const ViewOptions& options = view.options;
  if (is_union(view)) return {PvsState::no_cell};
  if (!options.tests.pvs) return {PvsState::not_asked};
  if (options.cull_face == Face::front || rejects_fronts(options, pvs.meshes.front().winding)) {
    return {PvsState::other_side};
  }

  BoxPoint<double> eye = view.eye;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto& row = model.box_from_world[k];
    eye[k] = dot(xyz(row), xyz(view.eye)) + row[3] * view.eye[3];
  }
  if (!view.valid || !all_finite(eye)) return {PvsState::no_cell};
  const std::uint32_t region = layout::region_of(eye);
  const BoxPoint<double> place = layout::in_region(eye, region);
  Box cell{{-1, -1, -1}, {1, 1, 1}};
  layout::CellLink link = pvs.header->roots[region];
  while (link < layout::first_cell) {
    const layout::CellSplit& split = pvs.splits[link];
    const bool above = place[split.axis] >= split.at * place[3];
    (above ? cell.low : cell.high)[split.axis] = split.at;
    link = split.sides[above ? 1 : 0];
  }
  if (link == layout::no_cell) return {PvsState::no_cell};

  for (std::uint32_t p = view.first_clip_plane; p < view.plane_count; ++p) {
    if (!holds_box(in_box_space(view.planes[p], model))) return {PvsState::clip_plane};
  }
  if (view.dropped_clip_planes != 0) return {PvsState::clip_plane};
  if (!near_plane_is_safe(model, options, eye, room_for_near_plane(*pvs.header, region, cell))) {
    return {PvsState::near_plane};
  }
  const std::size_t first = (link - std::size_t{layout::first_cell}) * pvs.words_per_cell;
  return {PvsState::on, pvs.bits.subspan(first, pvs.words_per_cell), first};
}

}  // namespace backcull
