// Shaders work in float, and a world position in float is no use far from the origin. So the view
// and each instance carry a position as the sum of two floats, and the shader works with their
// difference. The structs here mirror those of shaders/backcull.glsl.

#include <backcull/gpu.hpp>

#include "view/local_view.hpp"

namespace backcull {
namespace {

using Float4 = std::array<float, 4>;

constexpr std::uint32_t mirrored_flag = 1;
constexpr std::uint32_t rigid_flag = 2;
constexpr std::uint32_t ccw_fronts = 4;
constexpr std::uint32_t cw_fronts = 8;

/// The shader multiplies no more than two lengths or gains, so below this nothing overflows.
constexpr double largest_factor = 0x1p60;
/// Bounds the relative error of a position in two floats, with that of the doubles behind it.
constexpr double split_error = 0x1p-45;

struct InstanceRecord {
  std::array<Float4, 3> world_from_mesh;
  std::array<Float4, 3> mesh_from_world;  // With the rest of the translation in w.
  float reach;
  float gain;
  float rounding;
  std::uint32_t flags;
};

struct ViewRecord {
  Float4 anchor;       // With eye_error in w.
  Float4 anchor_rest;  // With eye_w_error in w.
  Float4 eye;
  std::uint32_t reject_backs;
  std::uint32_t reject_fronts;
  std::uint32_t plane_count;
  std::uint32_t unused;
  std::array<Float4, detail::ViewState::max_planes> planes;
};

Float4 floats(const Vector3& v, double scale, double w) {
  return {static_cast<float>(v[0] * scale), static_cast<float>(v[1] * scale),
          static_cast<float>(v[2] * scale), static_cast<float>(w)};
}

/// The part of a position that goes into the first of its two floats: its top 24 bits.
double leading_part(double value) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) >> 29 << 29);
}

/// A point close to what the view sees: the eye, or else the middle of the near plane.
Vector3 anchor_of(const detail::ViewState& view) {
  const auto& [x, y, z, w] = view.eye;
  if (w != 0) return {x / w, y / w, z / w};
  const Matrix4& m = view.options.clip_from_world;
  const double near = near_depth(view.options);
  const auto row = [&](std::size_t r) { return Vector3{m(r % 3, 0), m(r % 3, 1), m(r % 3, 2)}; };
  Vector3 anchor{};
  for (std::size_t r = 0; r < 3; ++r) {
    const Vector3 axis = cross(row(r + 1), row(r + 2));
    const double along = ((r == 2 ? near * m(3, 3) : 0) - m(r, 3)) / dot(row(r), axis);
    for (std::size_t k = 0; k < 3; ++k) anchor[k] += along * axis[k];
  }
  return norm1(anchor) < largest_factor ? anchor : Vector3{};
}

void set_eye(const detail::ViewState& view, double anchor_error, ViewRecord& record) {
  if (!tests_facing(view.options.tests)) return;
  const bool perspective = view.eye[3] != 0;
  const double unit = 1 / (perspective ? view.eye[3] : norm1(xyz(view.eye)));
  const double error = view.eye_error * unit + (perspective ? anchor_error : 0);
  const double w_error = view.eye_w_error * unit + (perspective ? split_error : 0);
  if (!(error < largest_factor && w_error < 1)) return;
  record.eye = perspective ? Float4{0, 0, 0, 1} : floats(xyz(view.eye), unit, 0);
  record.anchor[3] = static_cast<float>(error);
  record.anchor_rest[3] = static_cast<float>(w_error);
  for (const Winding winding : {Winding::ccw, Winding::cw}) {
    (rejects_fronts(view.options, winding) ? record.reject_fronts : record.reject_backs) |=
        winding == Winding::ccw ? ccw_fronts : cw_fronts;
  }
}

}  // namespace

GpuInstance gpu_instance(const Mesh& mesh, const Matrix4& world_from_object) noexcept {
  if (mesh.cull_data.empty()) return {};
  const Placed placed = place(mesh, world_from_object);
  InstanceRecord record{.flags = placed.mirrored ? mirrored_flag : 0};
  if (!placed.cullable || placed.reach >= largest_factor) return std::bit_cast<GpuInstance>(record);

  const bool has_facing = placed.has_facing && placed.gain < largest_factor;
  for (std::size_t r = 0; r < 3; ++r) {
    const double position = placed.world_from_mesh[r][3];
    record.world_from_mesh[r] = floats(xyz(placed.world_from_mesh[r]), 1, leading_part(position));
    record.mesh_from_world[r] = floats(has_facing ? placed.mesh_from_world[r] : Vector3{}, 1,
                                       position - leading_part(position));
  }
  record.reach = static_cast<float>(placed.reach);
  record.flags |= rigid_flag;
  if (has_facing) {
    record.gain = static_cast<float>(placed.gain);
    record.rounding = static_cast<float>(placed.rounding);
    record.flags |= mesh.winding == Winding::ccw ? ccw_fronts : cw_fronts;
  }
  return std::bit_cast<GpuInstance>(record);
}

BACKCULL_FOR_SIZE GpuView gpu_view(const View& view) noexcept {
  const detail::ViewState& state = view.state();
  ViewRecord record{};
  if (state.empty) {
    record.planes[record.plane_count++] = {0, 0, 0, -1};
    return std::bit_cast<GpuView>(record);
  }
  if (!state.valid) return {};
  const Vector3 anchor = anchor_of(state);
  if (!(norm1(anchor) < largest_factor)) return {};
  for (std::size_t k = 0; k < 3; ++k) {
    record.anchor[k] = static_cast<float>(leading_part(anchor[k]));
    record.anchor_rest[k] = static_cast<float>(anchor[k] - leading_part(anchor[k]));
  }
  // The constant covers what a GPU flushes to zero.
  const double anchor_error = split_error * norm1(anchor) + 0x1p-100;
  set_eye(state, anchor_error, record);

  for (const Plane& plane : std::span(state.planes).first(state.plane_count)) {
    // Scaled by its offset too if that is huge, as it is for a plane at infinity.
    const double offset = dot(xyz(plane), anchor) + plane[3];
    const double unit = 1 / std::max(norm1(xyz(plane)), std::abs(offset) / largest_factor);
    if (!is_finite(unit * offset)) continue;
    record.planes[record.plane_count++] = floats(xyz(plane), unit, unit * offset + anchor_error);
  }
  return std::bit_cast<GpuView>(record);
}

}  // namespace backcull
