// A triangle's two-byte mask code: its normal class and its layer. The classes are those of Zhang
// and Hoff, "Fast Backface Culling Using Normal Masks" (1997).
//
// A normal is scaled onto the cube from −1 to 1, whose faces are split into grid × grid cells. Each
// of x, y and z then has a slot:
//
//   0            the component is −1
//   1 to grid    it lies in that one of `grid` equal steps from −1 to 1
//   grid + 1     it is +1
//
// Exactly one slot is −1 or +1, and names the face. So a class is a flat box of normals, whose
// corners come from the code by arithmetic alone. The top 13 bits are the base-20 fraction 0.xyz,
// rounded up, which gives up a slot for each multiplication by 20.
//
// The low three bits are the layer, a signed number from −4 to 3. It says where the triangle's
// plane crosses its cluster's box: n·(p − centre) lies from layer/4 to (layer + 1)/4 times
// class_reach().
#pragma once

#include <backcull/types.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace backcull {

inline constexpr std::uint32_t slot_radix = 20;
inline constexpr int layer_bits = 3;
inline constexpr int layer_count = 1 << layer_bits;
inline constexpr std::uint16_t class_mask = 0x10000 - layer_count;

/// The class of a triangle without area, which is rejected from every side.
inline constexpr std::uint16_t no_area_class = class_mask;

/// The class of a normal of any length, for a grid of 1 to 18, with the layer's bits clear.
/// Rounding may put a normal just over its cell's border, by far less than the margin that the
/// runtime adds.
inline std::uint16_t normal_class(const Vector3& normal, std::uint32_t grid) {
  std::size_t face_axis = 0;
  for (std::size_t axis = 1; axis < 3; ++axis) {
    if (std::abs(normal[axis]) > std::abs(normal[face_axis])) face_axis = axis;
  }
  const double length = std::abs(normal[face_axis]);
  if (!(length > 0)) return no_area_class;

  const double scale = 0.5 * grid / length;
  std::uint32_t digits = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto step = static_cast<std::uint32_t>((normal[axis] + length) * scale);
    const std::uint32_t face_slot = normal[axis] < 0 ? 0 : grid + 1;
    digits = digits * slot_radix + (axis == face_axis ? face_slot : std::min(step + 1, grid));
  }
  constexpr std::uint32_t one = slot_radix * slot_radix * slot_radix;
  return static_cast<std::uint16_t>(((digits << (16 - layer_bits)) + one - 1) / one << layer_bits);
}

/// The normals of a code's class, unless that is no_area_class.
inline Box class_normals(std::uint16_t code, std::uint32_t grid) {
  const double step = 2.0 / grid;
  Box cell;
  std::uint32_t fraction = code & class_mask;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    fraction = (fraction & 0xFFFF) * slot_radix;
    const double slot = fraction >> 16;
    cell.low[axis] = std::max((slot - 1) * step - 1, -1.0);
    cell.high[axis] = std::min(slot * step - 1, 1.0);
  }
  return cell;
}

/// The most that n·(p − centre) can be, for a normal of `cell` and a point of `box`.
inline double class_reach(const Box& cell, const Box& box) {
  double reach = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    reach += std::max(-cell.low[axis], cell.high[axis]) * (box.high[axis] - box.low[axis]) / 2;
  }
  return reach;
}

/// The whole code of the triangle with this normal and corner. `box` is its Cluster::box.
inline std::uint16_t mask_code(const Vector3& normal, const float* corner, const Box& box,
                               std::uint32_t grid) {
  const std::uint16_t code = normal_class(normal, grid);
  if (code == no_area_class) return code;
  double length = 0;
  double offset = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    length = std::max(length, std::abs(normal[axis]));
    offset += normal[axis] * (corner[axis] - (box.low[axis] + box.high[axis]) / 2);
  }
  const double reach = length * class_reach(class_normals(code, grid), box);
  const double place = reach > 0 ? (offset / reach + 1) * (layer_count / 2.0) : 0;
  const int layer = static_cast<int>(std::clamp(place, 0.0, layer_count - 1.0)) - layer_count / 2;
  return static_cast<std::uint16_t>(code | (layer & (layer_count - 1)));
}

}  // namespace backcull
