#include <backcull/view.hpp>

#include "compiler.hpp"
#include "maths/affine.hpp"
#include "view/local_view.hpp"

#include <cmath>

namespace backcull {
namespace {

using Row = std::array<double, 4>;

/// Several times the relative error of the short sums of products below.
constexpr double minor_error = 0x1p-49;

Row row_of(const Matrix4& m, std::size_t row) {
  return {m(row, 0), m(row, 1), m(row, 2), m(row, 3)};
}

Row combine(const Row& a, double sign, const Row& b) {
  return {a[0] + sign * b[0], a[1] + sign * b[1], a[2] + sign * b[2], a[3] + sign * b[3]};
}

/// A sum of products, with the sum of their magnitudes, which bounds its rounding error.
struct Sum {
  double value;
  double magnitude;
};

/// The four determinants of three of the columns of three rows, with the signs that make them a
/// point on all three planes.
BACKCULL_ALWAYS_INLINE std::array<Sum, 4> minors_of(const Row& a, const Row& b, const Row& c) {
  const auto two = [&](std::size_t i, std::size_t j) {
    const double plus = a[i] * b[j];
    const double minus = a[j] * b[i];
    return Sum{plus - minus, std::abs(plus) + std::abs(minus)};
  };
  const Sum xy = two(0, 1), xz = two(0, 2), xw = two(0, 3);
  const Sum yz = two(1, 2), yw = two(1, 3), zw = two(2, 3);
  const auto three = [](double p, const Sum& s, double q, const Sum& t, double r, const Sum& u) {
    return Sum{p * s.value - q * t.value + r * u.value,
               std::abs(p) * s.magnitude + std::abs(q) * t.magnitude + std::abs(r) * u.magnitude};
  };
  const auto negated = [](const Sum& sum) { return Sum{-sum.value, sum.magnitude}; };
  return {negated(three(c[1], zw, c[2], yw, c[3], yz)), three(c[0], zw, c[2], xw, c[3], xz),
          negated(three(c[0], yw, c[1], xw, c[3], xy)), three(c[0], yz, c[1], xz, c[2], xy)};
}

/// Positive if `forward` looks away from the orthographic eye `eye`, and negative if towards it.
/// Zero if it is too nearly across the line of sight to tell, or is not finite.
double side_of(const Vector3& eye, const Vector3& forward) {
  double cosine = 0;
  for (std::size_t k = 0; k < 3; ++k) cosine -= eye[k] / norm1(eye) * (forward[k] / norm1(forward));
  return std::abs(cosine) > 0x1p-10 ? cosine : 0;
}

/// Finds the eye: the point whose clip x, y and w are all zero. An orthographic view has it at
/// infinity, behind the camera. The eye lies before the near plane, so the sign of its clip z also
/// settles `reversed_z`. Returns false if the matrix is singular or `forward` is of no use.
bool find_eye(const Row& x, const Row& y, const Row& z, const Row& w, detail::ViewState& state) {
  const std::array<Sum, 4> eye = minors_of(x, y, w);
  Sum depth{};  // The eye's clip z, which is the matrix's determinant.
  for (std::size_t k = 0; k < 4; ++k) {
    depth.value += z[k] * eye[k].value;
    depth.magnitude += std::abs(z[k]) * eye[k].magnitude;
  }
  // Rounding can leave an orthographic eye a tiny w of either sign.
  state.eye_w_error = minor_error * eye[3].magnitude;
  const bool perspective = std::abs(eye[3].value) > state.eye_w_error;
  ViewOptions& options = state.options;
  double side = (depth.value > 0) == options.reversed_z ? 1 : -1;
  if (perspective) {
    side = eye[3].value;
  } else if (norm1(options.forward) != 0) {
    side = side_of({eye[0].value, eye[1].value, eye[2].value}, options.forward);
  }
  const bool flip = side < 0;
  options.reversed_z = (depth.value > 0) != flip;
  for (std::size_t k = 0; k < 4; ++k) state.eye[k] = flip ? -eye[k].value : eye[k].value;
  if (!perspective) state.eye[3] = 0;
  state.eye_error = minor_error * std::max({eye[0].magnitude, eye[1].magnitude, eye[2].magnitude});
  // False too if anything was infinite or NaN, since every element enters the determinant.
  return side != 0 && std::abs(depth.value) > minor_error * depth.magnitude;
}

}  // namespace

View::View(const ViewOptions& options) noexcept : state_(options) {
  state_.options.clip_planes = {};
  state_.members.count = 0;
  state_.empty = false;
  state_.plane_count = 0;

  const Row x = row_of(options.clip_from_world, 0);
  const Row y = row_of(options.clip_from_world, 1);
  const Row z = row_of(options.clip_from_world, 2);
  const Row w = row_of(options.clip_from_world, 3);
  state_.valid = find_eye(x, y, z, w, state_);

  const auto add = [&](const Plane& plane) { state_.planes[state_.plane_count++] = plane; };
  if (options.tests.frustum) {
    add(combine(w, 1, x));
    add(combine(w, -1, x));
    add(combine(w, 1, y));
    add(combine(w, -1, y));
    const bool reversed = state_.options.reversed_z;
    if (!(reversed ? options.clamp_far : options.clamp_near)) {
      add(options.depth_range == DepthRange::zero_to_one ? z : combine(w, 1, z));
    }
    if (!(reversed ? options.clamp_near : options.clamp_far)) add(combine(w, -1, z));
  }
  state_.first_clip_plane = state_.plane_count;
  const std::size_t used = std::min(options.clip_planes.size(), max_clip_planes);
  state_.dropped_clip_planes = options.clip_planes.size() - used;
  for (const Plane& plane : options.clip_planes.first(used)) {
    state_.valid &= all_finite(plane);
    add(plane);
  }
  if (!state_.valid) state_.plane_count = 0;
  state_.facing = state_.valid && tests_facing(options.tests);
  state_.side = {rejects_fronts(options, Winding::ccw) ? -1.0 : 1.0,
                 rejects_fronts(options, Winding::cw) ? -1.0 : 1.0};
  state_.contradicts_reversed_z = state_.valid && state_.options.reversed_z != options.reversed_z;
}

}  // namespace backcull
