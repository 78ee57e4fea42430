// Cameras as users describe them, and the seeded views that every figure is measured on.
#pragma once

#include <backcull/types.hpp>

#include <glm/vec4.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace backcull::tools {

/// A right-handed camera with OpenGL's depth range.
struct Camera {
  Vector3 eye{0, 0, 1};
  Vector3 target{};
  Vector3 up{0, 1, 0};  ///< Another axis stands in when this is along the line of sight.
  double fov = 60;      ///< Vertical, in degrees.
  double ortho = 0;     ///< The full height of an orthographic view; 0 for perspective.
  double aspect = 1;
  double near = 1e-3;
  double far = std::numeric_limits<double>::infinity();  ///< Must be finite if orthographic.
};

Matrix4 clip_from_world(const Camera& camera);

/// With w = 0 for an orthographic view.
glm::dvec4 homogeneous_eye(const Camera& camera);

/// From any direction, 1.5 R to 4 R from the centre, looking at it.
std::vector<Camera> orbit_cameras(const Box& box, std::size_t count, std::uint64_t seed = 1);
/// From anywhere in the box, looking in any direction.
std::vector<Camera> inside_cameras(const Box& box, std::size_t count, std::uint64_t seed = 2);

}  // namespace backcull::tools
