#include "pose/posed_eyes.hpp"

#include "maths/glm_bridge.hpp"
#include "pose_sampler.hpp"
#include "support/weights.hpp"

namespace backcull {
namespace {

/// Pose p is met by every eye whose number is p modulo this.
constexpr std::size_t pose_count = 64;

std::vector<glm::vec3> posed_points(const Rig& rig, const layout::CullHeader& space,
                                    const PoseValues& pose, bool normalised) {
  std::vector<glm::vec3> points(rig.mesh.positions.size() / 3);
  for_each_index(points.size(), light_work, [&](std::size_t v) {
    const Vector3 point = posed_vertex(rig.mesh.positions, rig.deformation, pose, v, normalised);
    points[v] = glm::clamp((to_glm(point) - to_glm(space.centre)) / space.scale, -1e6, 1e6);
  });
  return points;
}

}  // namespace

std::vector<EyeSet> eyes_in_poses(const Rig& rig, Winding winding, const Surface& surface,
                                  const MeshEyes& eyes) {
  const PoseSampler sampler(rig.mesh.positions, rig.mesh.indices, rig.deformation);
  const float sign = winding == Winding::ccw ? 1 : -1;
  std::vector<EyeSet> drawn(surface.triangle_count());
  Random random(1);
  for (std::size_t p = 0; p < pose_count; ++p) {
    const std::vector<glm::vec3> points = posed_points(
        rig, surface.space, sampler.sample(random, knob("STRENGTH", 1)), p % 2 == 0);
    std::array<glm::vec4, sample_count / pose_count> own;
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (int k = 0; k < 4; ++k) own[i][k] = eyes.coordinates[k][i * pose_count + p];
    }
    for_each_index(drawn.size(), light_work, [&](std::size_t t) {
      const glm::vec3& a = points[surface.vertex(t, 0)];
      const glm::vec3 normal =
          sign * glm::cross(points[surface.vertex(t, 1)] - a, points[surface.vertex(t, 2)] - a);
      const glm::vec4 plane(normal, -glm::dot(normal, a));
      for (std::size_t i = 0; i < own.size(); ++i) {
        drawn[t][i] |= std::uint64_t{glm::dot(plane, own[i]) > 0} << p;
      }
    });
  }
  return drawn;
}

}  // namespace backcull
