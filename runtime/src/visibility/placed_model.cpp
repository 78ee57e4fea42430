#include "visibility/placed_model.hpp"

namespace backcull {
namespace {

/// In model radii: a thirtieth of a pixel when the model fills the screen, and well above the
/// rounding of matrices that were multiplied in float.
constexpr double unmoved = 0x1p-14;

/// One that is not affine becomes NaN.
Affine rows_of(const Matrix4& m) {
  Affine rows;
  for (std::size_t i = 0; i < 12; ++i) {
    rows[i / 4][i % 4] = is_affine(m) ? m(i / 4, i % 4) : std::numeric_limits<double>::quiet_NaN();
  }
  return rows;
}

Affine operator*(const Affine& a, const Affine& b) {
  Affine product;
  for (std::size_t r = 0; r < 3; ++r) {
    for (std::size_t c = 0; c < 4; ++c) {
      product[r][c] = dot(xyz(a[r]), {b[0][c], b[1][c], b[2][c]}) + (c == 3 ? a[r][3] : 0);
    }
  }
  return product;
}

Affine inverse_of(const Affine& m) {
  Affine inverse{};
  for (std::size_t c = 0; c < 3; ++c) {
    const Vector3 column = cross(xyz(m[(c + 1) % 3]), xyz(m[(c + 2) % 3]));
    for (std::size_t r = 0; r < 3; ++r) {
      inverse[r][c] = column[r] / dot(xyz(m[c]), column);
      inverse[r][3] -= inverse[r][c] * m[c][3];
    }
  }
  return inverse;
}

Affine scaled_about(const Vector3& centre, const Vector3& half) {
  return {{{half[0], 0, 0, centre[0]}, {0, half[1], 0, centre[1]}, {0, 0, half[2], centre[2]}}};
}

PlacedModel place_model(const layout::OpenPvs& pvs, const Affine& world_from_model) {
  const Affine world_from_box =
      world_from_model * scaled_about(pvs.header->centre, pvs.header->half);
  return {&pvs, world_from_box, inverse_of(world_from_box)};
}

}  // namespace

PlacedModel place_model(const layout::OpenPvs& pvs, std::size_t instance,
                        const Matrix4& world_from_object) {
  const Matrix4& model_from_object = pvs.placed[instance].world_from_object;
  // Even if it cannot be inverted.
  if (world_from_object.elements == model_from_object.elements)
    return place_model(pvs, rows_of({}));
  return place_model(pvs, rows_of(world_from_object) * inverse_of(rows_of(model_from_object)));
}

bool is_in_place(const PlacedModel& model, std::size_t instance, const Matrix4& world_from_object) {
  const layout::PvsHeader& header = *model.pvs->header;
  const Instance& baked = model.pvs->placed[instance];
  const Box& box = model.pvs->meshes[baked.mesh].box;
  const Affine object_from_corner = scaled_about(centre_of(box), minus(box.high, centre_of(box)));
  const Affine now = scaled_about(header.centre, header.half) * model.box_from_world *
                     rows_of(world_from_object) * object_from_corner;
  const Affine then = rows_of(baked.world_from_object) * object_from_corner;
  double shift = 0;
  for (std::size_t i = 0; i < 12; ++i) shift += std::abs(now[i / 4][i % 4] - then[i / 4][i % 4]);
  return shift <= unmoved * length(header.half);
}

SeenBits seen_alone(const Mesh& mesh, const detail::ViewState& view,
                    const Matrix4& world_from_object) {
  const layout::OpenPvs& pvs = layout::opened(*mesh.pvs);
  if (pvs.placed.size() != 1 || !is_same_mesh(pvs.meshes[pvs.placed[0].mesh], mesh)) return {};
  const PlacedModel model = place_model(pvs, 0, world_from_object);
  return seen_in(view, [&](const detail::ViewState& one, std::size_t /*number*/) {
    return seen_bits(pvs, 0, find_cell(model, one).bits.data());
  });
}

PvsCell find_cell(const Asset& asset, const View& view, const Matrix4& world_from_model) noexcept {
  if (asset.pvs() == nullptr) return {};
  return find_cell(place_model(layout::opened(*asset.pvs()), rows_of(world_from_model)),
                   view.state());
}

}  // namespace backcull
