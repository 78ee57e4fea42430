// The two bytes that name a triangle's normal class (Zhang and Hoff, 1997).
//
// A normal is scaled onto the cube from −1 to 1, whose faces are split into grid × grid cells. The
// code holds a five-bit slot for each of x, y and z, from the lowest bits up:
//
//   0            the component is −1
//   1 to grid    it lies in that one of `grid` equal steps from −1 to 1
//   grid + 1     it is +1
//
// Exactly one slot is −1 or +1, and names the face. So a class is a flat box of normals, whose
// corners come from the code by arithmetic alone.
#pragma once

#include <backcull/types.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace backcull {

inline constexpr int class_slot_bits = 5;
inline constexpr std::uint32_t class_slot_mask = (1U << class_slot_bits) - 1;

/// The code of a triangle without area. Any code with this bit is rejected from every side.
inline constexpr std::uint16_t no_area_class = 0x8000;

/// The class of a normal of any length, for a grid of 1 to 18. Rounding may put a normal just over
/// its cell's border, by far less than the margin that the runtime adds.
inline std::uint16_t normal_class(const Vector3& normal, std::uint32_t grid) {
  std::size_t face_axis = 0;
  for (std::size_t axis = 1; axis < 3; ++axis) {
    if (std::abs(normal[axis]) > std::abs(normal[face_axis])) face_axis = axis;
  }
  const double length = std::abs(normal[face_axis]);
  if (!(length > 0)) return no_area_class;

  std::uint32_t code = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto step = static_cast<std::uint32_t>((normal[axis] / length + 1) / 2 * grid);
    const std::uint32_t face_slot = normal[axis] < 0 ? 0 : grid + 1;
    const std::uint32_t slot = axis == face_axis ? face_slot : std::min(step + 1, grid);
    code |= slot << (class_slot_bits * axis);
  }
  return static_cast<std::uint16_t>(code);
}

/// The normals of a class other than no_area_class.
inline Box class_normals(std::uint16_t code, std::uint32_t grid) {
  Box cell;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double slot = (code >> (class_slot_bits * axis)) & class_slot_mask;
    cell.low[axis] = std::max(2 * (slot - 1) / grid - 1, -1.0);
    cell.high[axis] = std::min(2 * slot / grid - 1, 1.0);
  }
  return cell;
}

/// One entry of a sector's back table, worked out plainly: whether every corner normal of the class
/// faces away along every corner ray. `to_eye` bounds the vectors from the geometry to the eye.
/// The runtime's vector form is tested against this.
inline bool class_faces_away(std::uint16_t code, std::uint32_t grid, const Box& to_eye) {
  if ((code & no_area_class) != 0) return true;
  const auto corner = [](const Box& box, unsigned index, std::size_t axis) {
    return ((index >> axis) & 1) != 0 ? box.high[axis] : box.low[axis];
  };
  const Box cell = class_normals(code, grid);
  for (unsigned normal = 0; normal < 8; ++normal) {
    for (unsigned ray = 0; ray < 8; ++ray) {
      double dot = 0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        dot += corner(cell, normal, axis) * corner(to_eye, ray, axis);
      }
      if (dot > 0) return false;
    }
  }
  return true;
}

}  // namespace backcull
