#include "views/camera.hpp"

#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "maths/random.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include <cmath>

namespace backcull::tools {
namespace {

glm::dmat4 clip_from_view(const Camera& camera) {
  if (camera.ortho > 0) {
    const double top = camera.ortho / 2;
    const double right = top * camera.aspect;
    return glm::ortho(-right, right, -top, top, camera.near, camera.far);
  }
  const double fov = glm::radians(camera.fov);
  return std::isinf(camera.far) ? glm::infinitePerspective(fov, camera.aspect, camera.near)
                                : glm::perspective(fov, camera.aspect, camera.near, camera.far);
}

Camera camera_between(const Box& box, const glm::dvec3& eye, const glm::dvec3& target) {
  const double radius = radius_of(box);
  return {
      .eye = from_glm(eye), .target = from_glm(target), .near = radius / 1000, .far = radius * 10};
}

}  // namespace

Matrix4 clip_from_world(const Camera& camera) {
  const glm::dvec3 forward = glm::normalize(to_glm(camera.target) - to_glm(camera.eye));
  glm::dvec3 up = glm::normalize(to_glm(camera.up));
  if (glm::length(glm::cross(forward, up)) < 1e-6) {
    up = std::abs(forward.z) < 0.9 ? glm::dvec3(0, 0, 1) : glm::dvec3(0, 1, 0);
  }
  return from_glm(clip_from_view(camera) *
                  glm::lookAt(to_glm(camera.eye), to_glm(camera.target), up));
}

glm::dvec4 homogeneous_eye(const Camera& camera) {
  return camera.ortho > 0 ? glm::dvec4(to_glm(camera.eye) - to_glm(camera.target), 0)
                          : glm::dvec4(to_glm(camera.eye), 1);
}

std::vector<Camera> orbit_cameras(const Box& box, std::size_t count, std::uint64_t seed) {
  Random random(seed);
  const glm::dvec3 centre = to_glm(centre_of(box));
  std::vector<Camera> cameras(count);
  for (Camera& camera : cameras) {
    const double distance = radius_of(box) * random.uniform(1.5, 4);
    camera = camera_between(box, centre + distance * to_glm(random.direction()), centre);
  }
  return cameras;
}

std::vector<Camera> inside_cameras(const Box& box, std::size_t count, std::uint64_t seed) {
  Random random(seed);
  std::vector<Camera> cameras(count);
  for (Camera& camera : cameras) {
    const glm::dvec3 eye = to_glm(random.point_in(box));
    camera = camera_between(box, eye, eye + radius_of(box) * to_glm(random.direction()));
  }
  return cameras;
}

}  // namespace backcull::tools
