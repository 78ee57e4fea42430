// Which triangles a view shows, decided one at a time in double. It works from the camera itself,
// not from its matrix, and shares no code with the runtime.
#pragma once

#include "views/camera.hpp"

#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <glm/glm.hpp>

#include <array>
#include <span>
#include <vector>

namespace backcull::tools {

/// World-space planes, as `Plane` defines them.
std::vector<Plane> frustum_planes(const Camera& camera);

/// The planes around what is seen through a convex polygon, and the polygon's own.
std::vector<Plane> portal_planes(const Camera& camera, std::span<const Vector3> polygon);

/// One instance in one view. What lies within rounding error of edge-on or of a plane counts as
/// hidden, so whatever it calls visible is.
class Oracle {
 public:
  /// Any `posed` vertices stand in for the mesh's own.
  Oracle(const Mesh& mesh, const Matrix4& world_from_object, const Camera& camera,
         std::span<const Plane> planes, Face cull_face, std::span<const Vector3> posed = {});

  bool visible(std::size_t triangle) const;

 private:
  using Corners = std::array<glm::dvec3, 3>;

  bool shows_drawn_side(const Corners& corners) const;
  bool reaches_inside(const Corners& corners) const;

  const Mesh& mesh_;
  std::span<const Vector3> posed_;
  double drawn_side_;  ///< +1 if the counter-clockwise side is drawn, else −1.
  // In object space:
  glm::dvec4 eye_;           ///< Homogeneous, with w ≥ 0.
  double eye_error_ = 0;     ///< Bounds the rounding in its x, y and z.
  double corner_error_ = 0;  ///< Bounds the rounding in posing a vertex.
  std::vector<glm::dvec4> planes_;
};

}  // namespace backcull::tools
