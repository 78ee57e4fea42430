#include "harness/stereo.hpp"

#include "maths/glm_bridge.hpp"

#include <cmath>

namespace backcull::tools {
namespace {

/// Half the distance between the eyes, over that to the target.
constexpr double parallax = 0.016;

/// Each eye is `half_baseline` to its side, and looks along the camera's line of sight plus
/// `outwards` times that side.
Eyes eyes_of(const Camera& camera, double half_baseline, double outwards) {
  const Matrix4 m = clip_from_world(camera);
  const glm::dvec3 right = glm::normalize(glm::dvec3(m(0, 0), m(0, 1), m(0, 2)));
  const glm::dvec3 ahead = glm::normalize(to_glm(camera.target) - to_glm(camera.eye));
  Eyes eyes{camera, camera};
  for (std::size_t i = 0; i < 2; ++i) {
    const glm::dvec3 side = i == 0 ? -right : right;
    eyes[i].up = {m(1, 0), m(1, 1), m(1, 2)};
    eyes[i].eye = from_glm(to_glm(camera.eye) + half_baseline * side);
    eyes[i].target = from_glm(to_glm(eyes[i].eye) + ahead + outwards * side);
  }
  return eyes;
}

double half_baseline_of(const Camera& camera) {
  return parallax * glm::distance(to_glm(camera.target), to_glm(camera.eye));
}

}  // namespace

Eyes parallel_eyes(const Camera& camera) {
  return eyes_of(camera, half_baseline_of(camera), 0);
}

Eyes turned_in_eyes(const Camera& camera) {
  return eyes_of(camera, half_baseline_of(camera), -parallax);
}

Eyes canted_eyes(const Camera& camera, double baseline) {
  return eyes_of(camera, baseline / 2, std::tan(glm::radians(10.0)));
}

}  // namespace backcull::tools
