// A view carried into one instance's mesh space: set up in double, handed on in float.
#pragma once

#include "compiler.hpp"
#include "layout/cull_layout.hpp"
#include "maths/affine.hpp"
#include "union/members.hpp"
#include "visibility/seen_bits.hpp"

#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace backcull {

/// The top three rows of an affine transform.
using Affine = std::array<std::array<double, 4>, 3>;

/// What culling needs to know of an instance, whatever the view.
struct Placed {
  const Mesh* mesh;
  Affine world_from_mesh;
  /// The inverse of the linear part of world_from_mesh.
  std::array<Vector3, 3> mesh_from_world;
  Vector3 half_extent;  ///< Of the mesh's box, in mesh space.
  double reach;         ///< Bounds every term of a world coordinate of the mesh.
  double gain;          ///< The most that mesh_from_world can grow a coordinate.
  double rounding;      ///< The relative error of applying mesh_from_world.
  bool mirrored;
  bool cullable;    ///< The transform is finite and affine, and the mesh is rigid.
  bool has_facing;  ///< Also invertible and single-sided.
  bool posed;       ///< It is not `cullable` as it stands, and Mesh::posed does all the tests.
};

Placed place(const Mesh& mesh, const Matrix4& world_from_object);

/// Holds the instance whatever the rounding; infinite if the instance cannot be culled.
Box world_box(const Placed& placed);

struct LocalView {
  /// Homogeneous, with its largest component ±1, and negated if front faces are to be rejected: a
  /// triangle goes if its plane times this is negative.
  std::array<float, 4> eye;
  float margin;   ///< Bounds the error of that product.
  bool backface;  ///< Whether to test facing at all. If not, `eye` and `margin` are unset.
  /// For a pair of views: a triangle then goes only if it would for both eyes.
  bool has_second_eye = false;
  std::array<float, 4> second_eye;
  SeenBits seen;
  std::uint32_t plane_count;
  /// Those that cut the mesh's box, each already moved outwards by its margin.
  std::array<std::array<float, 4>, detail::ViewState::max_planes> planes;
};

/// A bit for each of the first `count` things, up to 32.
constexpr std::uint32_t first_bits(std::uint32_t count) {
  return static_cast<std::uint32_t>((std::uint64_t{1} << count) - 1);
}

/// Removes the lowest set bit and returns its index.
constexpr std::uint32_t pop_bit(std::uint32_t& bits) {
  const auto index = static_cast<std::uint32_t>(std::countr_zero(bits));
  bits &= bits - 1;
  return index;
}

/// std::min() and std::max(), in a form that compilers vectorise.
BACKCULL_ALWAYS_INLINE double lesser(double a, double b) {
  return b < a ? b : a;
}

BACKCULL_ALWAYS_INLINE double greater(double a, double b) {
  return a < b ? b : a;
}

/// z/w on the near plane.
inline double near_depth(const ViewOptions& options) {
  if (options.reversed_z) return 1;
  return options.depth_range == DepthRange::zero_to_one ? 0 : -1;
}

inline bool tests_facing(const Tests& tests) {
  return tests.backface || tests.masks || tests.exact || tests.pvs;
}

/// Whether the view rejects the side that a mesh was baked to keep.
inline bool rejects_fronts(const ViewOptions& options, Winding baked) {
  return (options.cull_face == Face::front) != (options.winding.value_or(baked) != baked);
}

/// A homogeneous eye in mesh space, as LocalView has it.
struct LocalEye {
  std::array<double, 4> eye;
  double error;  ///< Negligible, unless a tiny mesh is very far from the origin or very badly
                 ///< stretched.
};

/// `view` gives the eye's errors and side. It has no branch, so that two eyes can be one vector.
BACKCULL_ALWAYS_INLINE LocalEye carry_eye(const std::array<double, 4>& world,
                                          const detail::ViewState& view, const Placed& placed) {
  const double sign = view.side[static_cast<std::size_t>(placed.mesh->winding)];
  const double w = world[3];
  const Vector3 offset{world[0] - w * placed.world_from_mesh[0][3],
                       world[1] - w * placed.world_from_mesh[1][3],
                       world[2] - w * placed.world_from_mesh[2][3]};
  const Vector3 eye{dot(placed.mesh_from_world[0], offset), dot(placed.mesh_from_world[1], offset),
                    dot(placed.mesh_from_world[2], offset)};
  const double signed_unit =
      sign / greater(greater(std::abs(eye[0]), std::abs(eye[1])), greater(std::abs(eye[2]), w));
  const double world_error =
      view.eye_error + 2 * view.eye_w_error * placed.reach + placed.rounding * norm1(offset);
  return {{eye[0] * signed_unit, eye[1] * signed_unit, eye[2] * signed_unit, w * signed_unit},
          4 * (placed.gain * world_error + view.eye_w_error) * std::abs(signed_unit)};
}

BACKCULL_ALWAYS_INLINE void localise_eye(const detail::ViewState& view, const Placed& placed,
                                         LocalView& local) {
  local.backface = view.facing && placed.has_facing;
  if (!local.backface) return;
  const auto [eye, error] = carry_eye(view.eye, view, placed);
  for (std::size_t k = 0; k < 4; ++k) local.eye[k] = static_cast<float>(eye[k]);
  local.backface = error < 1;  // False for NaN as well.
  local.margin = layout::float_margin + static_cast<float>(local.backface ? error : 0);
}

/// The same for both members of a union that is a pair.
void localise_eyes(const detail::ViewState& pair, const Placed& placed, LocalView& local);

/// Carries over the planes of the view that `plane_bits` selects. Returns false if the mesh is
/// wholly outside one.
BACKCULL_ALWAYS_INLINE bool localise_planes(const detail::ViewState& view, const Placed& placed,
                                            std::uint32_t plane_bits, LocalView& local) {
  std::uint32_t count = 0;
  if (!placed.cullable) plane_bits = 0;
  while (plane_bits != 0) {
    const Plane& world = view.planes[pop_bit(plane_bits)];
    Plane plane;
    for (std::size_t k = 0; k < 4; ++k) {
      plane[k] = world[0] * placed.world_from_mesh[0][k] + world[1] * placed.world_from_mesh[1][k] +
                 world[2] * placed.world_from_mesh[2][k];
    }
    const double normal_size = norm1(xyz(world));
    plane[3] += world[3] + 0x1p-48 * (normal_size * placed.reach + std::abs(world[3]));
    const Vector3 size{std::abs(plane[0]), std::abs(plane[1]), std::abs(plane[2])};
    const double radius = dot(size, placed.half_extent);
    if (!(plane[3] < radius)) continue;
    if (plane[3] < -radius) return false;
    const double unit = 1 / (size[0] + size[1] + size[2]);
    if (!is_finite(unit)) continue;
    local.planes[count++] = {static_cast<float>(plane[0] * unit),
                             static_cast<float>(plane[1] * unit),
                             static_cast<float>(plane[2] * unit),
                             static_cast<float>(plane[3] * unit) + layout::float_margin};
  }
  local.plane_count = count;
  return true;
}

}  // namespace backcull
