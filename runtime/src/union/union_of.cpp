// Making a union of views, and the hull of a close pair.
//
// A perspective frustum is the points E + τ·e, for its apex E, τ ≥ 0, and e among the blends of its
// four edges. Let X, Y and W be the sums of the two views' rows, and scale each edge so that
// W·e = 1. The hull's sides are the rectangle around all eight (X·e, Y·e), each moved out until it
// holds both apexes. Its near and far planes bound W·x.

#include "union/members.hpp"
#include "view/local_view.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace backcull {
namespace {

using detail::ViewState;

constexpr ViewOptions only_planes{.tests = {.backface = false}};

/// A number for each view. Loops over them have no branch, so that they can be one vector.
using Both = std::array<double, 2>;

/// An edge that is well ahead has an error below 2⁻⁴⁰ / |W|. This allows for that, and for the
/// rounding of all that follows from it.
constexpr double edge_error = 0x1p-26;

Vector3 normal_of(const ViewState& view, std::size_t row) {
  const Matrix4& m = view.options.clip_from_world;
  return {m(row, 0), m(row, 1), m(row, 2)};
}

/// What the hull needs of the two views.
struct Frusta {
  Frusta(const ViewState& a, const ViewState& b) {
    for (std::size_t k = 0; k < 3; ++k) {
      for (std::size_t r = 0; r < 3; ++r) {
        rows[r][k] = {normal_of(a, r + r / 2)[k], normal_of(b, r + r / 2)[k]};
        sums[r][k] = rows[r][k][0] + rows[r][k][1];
      }
    }
    static constexpr Plane clamped{0, 0, 0, 1};
    for (std::uint32_t p = 0; p < 2; ++p) {
      const Plane& of_a = 4 + p < a.first_clip_plane ? a.planes[4 + p] : clamped;
      const Plane& of_b = 4 + p < b.first_clip_plane ? b.planes[4 + p] : clamped;
      for (std::size_t k = 0; k < 4; ++k) ends[p][k] = {of_a[k], of_b[k]};
    }
    for (std::size_t k = 0; k < 4; ++k) eye[k] = {a.eye[k], b.eye[k]};
  }

  std::array<std::array<Both, 3>, 3> rows;  ///< The normals of clip x, y and w.
  std::array<Vector3, 3> sums;              ///< X, Y and W.
  std::array<std::array<Both, 4>, 2> ends;  ///< The near and far planes, in either order.
  std::array<Both, 4> eye;
};

/// Each view, in terms of X, Y and W.
struct Extents {
  std::array<Both, 3> low;  ///< Of X·e, Y·e and τ.
  std::array<Both, 3> high;
  std::array<Both, 3> apex;  ///< X·E, Y·E and W·E.
  Both apex_error;           ///< In each coordinate. It covers the rounding of a product too.
  Both ahead;                ///< Positive if every edge is well ahead.
};

template <std::size_t Size>
BACKCULL_ALWAYS_INLINE Vector3 of_view(const std::array<Both, Size>& values, std::size_t v) {
  return {values[0][v], values[1][v], values[2][v]};
}

BACKCULL_ALWAYS_INLINE Extents extents_of(const Frusta& frusta, double eye_error,
                                          double eye_w_error) {
  const double size_of_w = norm1(frusta.sums[2]);
  const double slope_error = edge_error / size_of_w;
  Extents extents;
  BACKCULL_DO_NOT_UNROLL
  for (std::size_t v = 0; v < 2; ++v) {
    const Vector3 x = of_view(frusta.rows[0], v);
    const Vector3 y = of_view(frusta.rows[1], v);
    const Vector3 w = of_view(frusta.rows[2], v);
    const Vector3 across = cross(y, w);
    const Vector3 up = cross(w, x);
    const Vector3 middle = cross(x, y);
    using Four = std::array<double, 4>;
    const auto at_edges = [&](const Vector3& normal) {
      const double right = dot(normal, middle) + dot(normal, across);
      const double left = dot(normal, middle) - dot(normal, across);
      const double rise = dot(normal, up);
      return Four{right + rise, left + rise, right - rise, left - rise};
    };
    const auto least = [](const Four& f) { return lesser(lesser(f[0], f[1]), lesser(f[2], f[3])); };
    const auto most = [](const Four& f) {
      return greater(greater(f[0], f[1]), greater(f[2], f[3]));
    };
    const Four depths = at_edges(frusta.sums[2]);
    const Four scales{1 / depths[0], 1 / depths[1], 1 / depths[2], 1 / depths[3]};
    const auto slopes = [&](const Vector3& normal) {
      const Four f = at_edges(normal);
      return Four{f[0] * scales[0], f[1] * scales[1], f[2] * scales[2], f[3] * scales[3]};
    };
    const double sign = std::copysign(1.0, dot(middle, w));
    const double size = (norm1(x) + norm1(y)) * norm1(w) + norm1(x) * norm1(y);
    extents.ahead[v] =
        lesser(sign * least(depths), sign * most(depths)) - 0x1p-10 * size * size_of_w - 0x1p-600;

    const double unit = 1 / frusta.eye[3][v];
    const Vector3 eye = of_view(frusta.eye, v);
    const Vector3 apex{eye[0] * unit, eye[1] * unit, eye[2] * unit};
    const double apex_error = 4 * unit * (eye_error + norm1(apex) * eye_w_error);
    extents.apex_error[v] = apex_error;
    for (std::size_t r = 0; r < 3; ++r) extents.apex[r][v] = dot(frusta.sums[r], apex);
    for (std::size_t r = 0; r < 2; ++r) {
      const Four f = slopes(frusta.sums[r]);
      extents.low[r][v] = least(f) - slope_error * norm1(frusta.sums[r]);
      extents.high[r][v] = most(f) + slope_error * norm1(frusta.sums[r]);
    }

    // A point inside a plane has 0 ≤ height + τ·slope, which bounds τ on one side or the other.
    const auto range_inside = [&](const std::array<Both, 4>& plane) {
      const Vector3 normal = of_view(plane, v);
      const double height = dot(normal, apex) + plane[3][v] +
                            (norm1(normal) * apex_error + 0x1p-48 * std::abs(plane[3][v]));
      const double slope = most(slopes(normal)) + slope_error * norm1(normal);
      // Twice the positive part, or the negative part, of each.
      const double rise = std::abs(slope) + slope;
      const double fall = std::abs(slope) - slope;
      return Both{(std::abs(height) - height) / (rise + 0x1p-600),
                  (std::abs(height) + height + 0x1p-600) / fall};
    };
    const Both first = range_inside(frusta.ends[0]);
    const Both second = range_inside(frusta.ends[1]);
    extents.low[2][v] = greater(first[0], second[0]);
    extents.high[2][v] = lesser(first[1], second[1]);
  }
  return extents;
}

/// The hull is close to the union if the two pictures are shifted along one of their axes only, and
/// by no more than a headset's are.
bool look_alike(const Frusta& frusta) {
  Vector3 changes;
  for (std::size_t r = 0; r < 3; ++r) {
    const Vector3 difference = minus(of_view(frusta.rows[r], 0), of_view(frusta.rows[r], 1));
    changes[r] = dot(difference, difference);
  }
  const auto [x, y, w] = changes;
  const double unit = dot(frusta.sums[2], frusta.sums[2]) / 4;
  return lesser(x, y) < unit / 64 && greater(greater(x, y), w) < unit / 2;
}

std::span<const Plane> clip_planes_of(const ViewState& view) {
  return std::span(view.planes).first(view.plane_count).subspan(view.first_clip_plane);
}

/// Whether they are perspective views that differ in nothing but their frusta and cells.
bool can_pair(const ViewState& a, const ViewState& b) {
  const auto has_frustum = [](const ViewState& view) {
    return view.valid && !view.empty && view.eye[3] > 0 && view.first_clip_plane >= 4 &&
           !is_union(view);
  };
  return has_frustum(a) && has_frustum(b) && a.side == b.side && a.facing == b.facing &&
         std::ranges::equal(clip_planes_of(a), clip_planes_of(b));
}

/// Makes `hull` stand for both views, if they are a close pair.
void find_hull(const ViewState& a, const ViewState& b, ViewState& hull) {
  if (!can_pair(a, b)) return;
  const Frusta frusta(a, b);
  if (!look_alike(frusta)) return;
  const double eye_error = greater(a.eye_error, b.eye_error);
  const double eye_w_error = greater(a.eye_w_error, b.eye_w_error);
  const Extents extents = extents_of(frusta, eye_error, eye_w_error);

  // From five times this depth on, the eyes' offset shifts the picture by a tenth of its width.
  const double shift = norm1(minus(of_view(extents.apex, 0), of_view(extents.apex, 1)));
  const double apex_error = extents.apex_error[0] + extents.apex_error[1];
  const Both& from = extents.low[2];
  const Both& to = extents.high[2];
  if (!(extents.ahead[0] > 0 && extents.ahead[1] > 0 && greater(to[0], to[1]) > 5 * shift &&
        is_finite(apex_error + from[0] + from[1]))) {
    return;
  }
  const Vector3& w = frusta.sums[2];
  const Both& depths = extents.apex[2];
  const double depth_error = norm1(w) * apex_error;
  hull.members.is_pair = true;
  hull.members.eyes = frusta.eye;
  hull.members.least_distance = 5 * shift / length(w);
  hull.side = a.side;
  hull.eye_error = eye_error;
  hull.eye_w_error = eye_w_error;

  Plane* plane = hull.planes.data();
  for (std::size_t r = 0; r < 2; ++r) {
    const Vector3& row = frusta.sums[r];
    const auto add_side = [&](double sign, double tilt) {
      const double least = lesser(sign * extents.apex[r][0] + tilt * depths[0],
                                  sign * extents.apex[r][1] + tilt * depths[1]);
      const double error = norm1(row) * apex_error + std::abs(tilt) * depth_error;
      *plane++ = {sign * row[0] + tilt * w[0], sign * row[1] + tilt * w[1],
                  sign * row[2] + tilt * w[2], error - least};
    };
    add_side(1, -lesser(extents.low[r][0], extents.low[r][1]));
    add_side(-1, greater(extents.high[r][0], extents.high[r][1]));
  }
  const double nearest =
      lesser(depths[0] + (1 - edge_error) * from[0], depths[1] + (1 - edge_error) * from[1]);
  const double farthest =
      greater(depths[0] + (1 + edge_error) * to[0], depths[1] + (1 + edge_error) * to[1]);
  *plane++ = {w[0], w[1], w[2], depth_error - nearest};
  if (is_finite(farthest)) *plane++ = {-w[0], -w[1], -w[2], depth_error + farthest};
  hull.first_clip_plane = static_cast<std::uint32_t>(plane - hull.planes.data());
  for (const Plane& clip_plane : clip_planes_of(a)) *plane++ = clip_plane;
  hull.plane_count = static_cast<std::uint32_t>(plane - hull.planes.data());
}

}  // namespace

View::View(const View* first, std::size_t count) noexcept : state_(only_planes) {
  const std::span<const View> members(first, count);
  ViewOptions& options = state_.options;
  state_.members.views = members.data();
  state_.members.count = members.size();
  state_.members.plain = true;
  state_.members.split_clusters = state_.members.is_pair = false;
  state_.eye = {0, 0, 0, 1};
  state_.eye_error = state_.eye_w_error = 0;
  state_.plane_count = state_.first_clip_plane = 0;
  state_.valid = state_.empty = true;
  state_.contradicts_reversed_z = state_.facing = false;
  state_.side = {1, 1};
  state_.dropped_clip_planes = 0;
  if (members.empty()) return;

  options.winding = members[0].state_.options.winding;
  options.join_gap = members[0].state_.options.join_gap;
  for (const View& view : members) {
    const ViewState& member = view.state_;
    const ViewOptions& own = member.options;
    options.join_gap = std::min(options.join_gap, own.join_gap);
    state_.members.plain &= has_plain_tests(own);
    state_.members.split_clusters |= own.tests.masks || own.tests.exact || own.occluders != nullptr;
    state_.valid &= member.valid;
    state_.empty &= member.empty;
    state_.contradicts_reversed_z |= member.contradicts_reversed_z;
    state_.dropped_clip_planes += member.dropped_clip_planes;
  }
  if (members.size() == 2 && state_.members.plain) {
    find_hull(members[0].state_, members[1].state_, state_);
  }
}

View View::union_of(std::span<const View> views) noexcept {
  return views.size() == 1 ? views[0] : View(views.data(), views.size());
}

}  // namespace backcull
