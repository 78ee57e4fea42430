// Narrowing a view to a portal (Luebke and Georges, 1995).
//
// What is seen through a portal is q + t·ray(q), for q in the polygon and t ≥ 0, where ray(q) is
// the direction of sight. A plane holds all of that if it holds each corner and no corner's ray
// heads out of it. Every new plane is tilted and moved until this is so, which makes it safe
// however it was rounded, and even if the polygon is not quite flat or convex. The clipped polygon
// only decides whether anything is seen, and which planes are worth keeping.

#include <backcull/view.hpp>

#include "maths/affine.hpp"
#include "maths/polygon_clip.hpp"
#include "view/local_view.hpp"

namespace backcull {
namespace {

using detail::ViewState;
using Polygon = std::span<const Vector3>;

/// Several times the relative error of a short sum of products.
constexpr double sum_error = 0x1p-48;
/// Of a polygon with more edges, only this many give planes, and it is not clipped.
constexpr std::size_t max_edges = 64;

template <std::size_t Capacity>
struct PlaneList {
  std::array<Plane, Capacity> planes;
  std::size_t count = 0;

  void add(const Plane& plane) { planes[count++] = plane; }
  std::span<const Plane> span() const { return {planes.data(), count}; }
};

/// a + factor·b.
Vector3 add(const Vector3& a, double factor, const Vector3& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

/// Scaled so that its magnitudes sum to 1, and turned to the side of `towards`.
Vector3 unit_towards(const Vector3& v, const Vector3& towards) {
  return add({}, (dot(v, towards) < 0 ? -1 : 1) / norm1(v), v);
}

class Portal {
 public:
  Portal(const ViewState& view, Polygon polygon) : view_(view), polygon_(polygon) {
    Vector3 area{};
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      box_ = merge(box_, {polygon[i], polygon[i]});
      centre_ = add(centre_, 1 / static_cast<double>(polygon.size()), polygon[i]);
      area = add(area, 1, cross(add(polygon[i], -1, polygon[0]), edge(i)));
    }
    normal_ = unit_towards(area, ray(centre_));
    reach_ = norm1(box_.low) + norm1(box_.high);
    ray_error_ = view.eye_error + view.eye_w_error * reach_ +
                 sum_error * (w() * reach_ + norm1(xyz(view.eye)));
    slack_ = 0x1p-24 * norm1(add(box_.high, -1, box_.low)) + 4 * sum_error * reach_ +
             (w() > 0 ? 4 * ray_error_ / w() : 0);
  }

  /// False if it has no area, or a corner that is not finite.
  bool is_proper() const { return all_finite(normal_) && all_finite(centre_); }

  /// Whether the eye is no further from it than from the near plane. The caller may then well take
  /// the eye to be on the other side, and the near plane cuts open the wall around the portal.
  bool holds_eye() const {
    if (w() == 0) return false;
    const Vector3 eye = add({}, 1 / w(), xyz(view_.eye));
    const Plane near = near_plane();
    const double distance = slack_ + std::abs(plane_distance(near, eye)) / length(xyz(near));
    bool held = !(std::abs(dot(normal_, add(centre_, -1, eye))) > distance * length(normal_));
    for (std::size_t k = 0; k < 3; ++k) {
      held &= !(eye[k] < box_.low[k] - distance || eye[k] > box_.high[k] + distance);
    }
    return held;
  }

  bool is_edge_on() const {
    return !std::all_of(polygon_.begin(), polygon_.end(), [&](const Vector3& corner) {
      return dot(normal_, ray(corner)) > 16 * ray_error_;
    });
  }

  /// Planes outside which a part of the portal shows nothing. A ray can enter a plane that has the
  /// eye outside, as the near plane has, so such a plane moves back to the eye.
  PlaneList<ViewState::max_planes> window_planes() const {
    PlaneList<ViewState::max_planes> list;
    for (Plane plane : std::span(view_.planes).first(view_.plane_count)) {
      const double size = norm1(xyz(plane));
      const double at_eye = dot(xyz(plane), xyz(view_.eye)) + plane[3] * w();
      if (w() == 0 && at_eye < -16 * size * ray_error_) continue;
      plane[3] += (w() > 0 ? std::max(-at_eye / w(), 0.0) : 0) + size * slack_ +
                  sum_error * std::abs(plane[3]);
      list.add(plane);
    }
    return list;
  }

  /// Whether the plane touches or cuts what is seen through `window`, a part of the portal.
  bool is_needed(const Plane& plane, Polygon window) const {
    const double size = norm1(xyz(plane));
    return std::any_of(window.begin(), window.end(), [&](const Vector3& corner) {
      return plane_distance(plane, corner) < 4 * size * slack_ ||
             dot(xyz(plane), ray(corner)) < -16 * size * ray_error_;
    });
  }

  /// The portal's own plane, then those of its edges, leaving out any that `window` does not need.
  PlaneList<max_edges + 1> new_planes(Polygon window) const {
    PlaneList<max_edges + 1> list;
    const auto offer = [&](const Vector3& normal) {
      const Plane plane = plane_around(normal);
      if (all_finite(plane) && is_needed(plane, window)) list.add(plane);
    };
    offer(normal_);
    const std::size_t count = std::min(polygon_.size(), max_edges);
    for (std::size_t step = 0; step < count; ++step) {
      const std::size_t i = step * polygon_.size() / count;
      offer(unit_towards(cross(edge(i), ray(polygon_[i])), add(centre_, -1, polygon_[i])));
    }
    return list;
  }

 private:
  double w() const { return view_.eye[3]; }
  Vector3 ray(const Vector3& point) const { return add(add({}, -1, xyz(view_.eye)), w(), point); }
  Vector3 edge(std::size_t i) const {
    return add(polygon_[(i + 1) % polygon_.size()], -1, polygon_[i]);
  }

  Plane near_plane() const {
    const ViewOptions& options = view_.options;
    const double z_at_near = near_depth(options);
    Plane plane;
    for (std::size_t k = 0; k < 4; ++k) {
      plane[k] = options.clip_from_world(2, k) - z_at_near * options.clip_from_world(3, k);
    }
    return plane;
  }

  /// The plane with about this normal that just holds all that is seen through the portal.
  Plane plane_around(Vector3 normal) const {
    double tilt = 0;
    for (const Vector3& corner : polygon_) {
      const Vector3 sight = ray(corner);
      tilt = std::max(
          tilt, (2 * ray_error_ - dot(normal, sight)) / (dot(normal_, sight) - 2 * ray_error_));
    }
    normal = add(normal, tilt, normal_);
    double least = std::numeric_limits<double>::infinity();
    for (const Vector3& corner : polygon_) least = std::min(least, dot(normal, corner));
    return {normal[0], normal[1], normal[2], sum_error * reach_ * norm1(normal) - least};
  }

  const ViewState& view_;
  Polygon polygon_;
  Box box_ = empty_box;
  Vector3 centre_{};
  Vector3 normal_;    ///< Away from the eye.
  double reach_;      ///< Bounds the corners' coordinates.
  double ray_error_;  ///< Bounds the error in each coordinate of a ray.
  double slack_;      ///< A distance well above every rounding error near the portal.
};

}  // namespace

View View::through_portal(std::span<const Vector3> polygon) const noexcept {
  View narrowed = *this;
  if (!valid() || empty() || is_union(state_) || polygon.size() < 3) return narrowed;
  const Portal portal(state_, polygon);
  if (!portal.is_proper() || portal.holds_eye()) return narrowed;

  const ClippedPolygon<max_edges + ViewState::max_planes> clipped(polygon,
                                                                  portal.window_planes().span());
  const Polygon window = clipped.overflowed() ? polygon : clipped.vertices();
  ViewState& state = narrowed.state_;
  state.empty = window.empty();
  if (state.empty || portal.is_edge_on()) return narrowed;

  state.plane_count = state.first_clip_plane = 0;
  for (const Plane& plane : std::span(state_.planes).first(state_.plane_count)) {
    if (portal.is_needed(plane, window)) state.planes[state.plane_count++] = plane;
  }
  // Leaving planes out only keeps more. Where there is no room for all, take an even spread.
  const auto fresh = portal.new_planes(window);
  const std::size_t count = std::min(fresh.count, ViewState::max_planes - state.plane_count);
  for (std::size_t i = 0; i < count; ++i) {
    state.planes[state.plane_count++] = fresh.planes[i * fresh.count / count];
  }
  return narrowed;
}

}  // namespace backcull
