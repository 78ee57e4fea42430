#include "view/local_view.hpp"

namespace backcull {

Placed place(const Mesh& mesh, const Matrix4& world_from_object) {
  const layout::CullHeader& space = layout::cull_header(mesh);
  const Vector3 centre_size{std::abs(space.centre[0]), std::abs(space.centre[1]),
                            std::abs(space.centre[2])};
  Placed placed;
  placed.mesh = &mesh;
  placed.reach = 0;
  std::array<Vector3, 3> rows;
  Vector3 row_sizes;
  for (std::size_t r = 0; r < 3; ++r) {
    const Vector3 row{world_from_object(r, 0), world_from_object(r, 1), world_from_object(r, 2)};
    rows[r] = {row[0] * space.scale, row[1] * space.scale, row[2] * space.scale};
    row_sizes[r] = norm1(rows[r]);
    placed.world_from_mesh[r] = {rows[r][0], rows[r][1], rows[r][2],
                                 dot(row, space.centre) + world_from_object(r, 3)};
    placed.reach += row_sizes[r] + std::abs(world_from_object(r, 3)) +
                    dot({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])}, centre_size);
    placed.half_extent[r] = (mesh.box.high[r] - mesh.box.low[r]) / (2 * space.scale) + 0x1p-20;
  }

  const std::array<Vector3, 3> columns{cross(rows[1], rows[2]), cross(rows[2], rows[0]),
                                       cross(rows[0], rows[1])};
  const double determinant = dot(rows[0], columns[0]);
  const double reciprocal = 1 / determinant;
  placed.gain = 0;
  for (std::size_t r = 0; r < 3; ++r) {
    placed.mesh_from_world[r] = {columns[0][r] * reciprocal, columns[1][r] * reciprocal,
                                 columns[2][r] * reciprocal};
    placed.gain = std::max(placed.gain, norm1(placed.mesh_from_world[r]));
  }
  // The determinant and cofactors lose as many digits as their terms cancel.
  placed.rounding = 0x1p-48 * row_sizes[0] * row_sizes[1] * row_sizes[2] * std::abs(reciprocal);
  placed.mirrored = determinant < 0;
  placed.cullable = is_finite(placed.reach) && is_affine(world_from_object) && !mesh.deforming;
  placed.has_facing = placed.cullable && placed.rounding < 0x1p-4 && !mesh.double_sided;
  placed.posed = mesh.posed != nullptr;
  return placed;
}

Box world_box(const Placed& placed) {
  if (!placed.cullable) return {empty_box.high, empty_box.low};
  Box box;
  for (std::size_t r = 0; r < 3; ++r) {
    const auto& row = placed.world_from_mesh[r];
    const double half =
        dot({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])}, placed.half_extent) +
        0x1p-46 * placed.reach;
    box.low[r] = row[3] - half;
    box.high[r] = row[3] + half;
  }
  return box;
}

void localise_eyes(const detail::ViewState& pair, const Placed& placed, LocalView& local) {
  local.backface = members_of(pair)[0].state().facing && placed.has_facing;
  if (!local.backface) return;
  const auto& world = pair.members.eyes;
  std::array<std::array<double, 2>, 4> eyes;
  std::array<double, 2> errors;
  BACKCULL_DO_NOT_UNROLL
  for (std::size_t v = 0; v < 2; ++v) {
    const LocalEye own =
        carry_eye({world[0][v], world[1][v], world[2][v], world[3][v]}, pair, placed);
    for (std::size_t k = 0; k < 4; ++k) eyes[k][v] = own.eye[k];
    errors[v] = own.error;
  }
  for (std::size_t k = 0; k < 4; ++k) {
    local.eye[k] = static_cast<float>(eyes[k][0]);
    local.second_eye[k] = static_cast<float>(eyes[k][1]);
  }
  const double error = errors[0] + errors[1];
  local.backface = local.has_second_eye = error < 1;
  local.margin = layout::float_margin + static_cast<float>(local.backface ? error : 0);
}

}  // namespace backcull
