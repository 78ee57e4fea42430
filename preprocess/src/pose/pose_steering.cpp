#include "pose/pose_steering.hpp"

#include "maths/glm_bridge.hpp"
#include "pose_sampler.hpp"
#include "support/weights.hpp"

#include <algorithm>

namespace backcull {
namespace {

/// Pose p is met by every eye whose number is p modulo this.
constexpr std::size_t steering_poses = 64;

/// One lane of Flex: the change of a posed point along `out`, for a step along `in`.
struct FlexProbe {
  glm::dvec3 in;
  glm::dvec3 out;
  std::vector<glm::dvec4> joints;  ///< Each matrix, with `out` applied to its result.
  std::vector<std::pair<std::size_t, double>> targets;  ///< Those at work, with their weights.
};

FlexProbe make_probe(const Rig& rig, const PoseValues& pose, Random& random) {
  FlexProbe probe{to_glm(random.direction()), to_glm(random.direction())};
  for (const Matrix4& joint : pose.joints) {
    probe.joints.push_back(glm::dvec4(probe.out, 0) * to_glm(joint));
  }
  if (probe.joints.empty()) probe.joints.emplace_back(probe.out, 0);
  for (std::size_t t = 0; t < rig.targets.size(); ++t) {
    if (rig.targets[t].empty() || pose.morph_weights[t] == 0) continue;
    probe.targets.emplace_back(t, weights::flex_of_targets * pose.morph_weights[t]);
  }
  return probe;
}

/// Over the triangle's corners. A triangle without area has no gradients.
Flex flex_of(const Rig& rig, std::span<const FlexProbe> probes, std::size_t triangle) {
  const std::uint32_t* vertices = &rig.mesh.indices[3 * triangle];
  std::array<glm::dvec3, 3> points;
  for (std::size_t k = 0; k < 3; ++k) points[k] = rig.position(vertices[k]);
  const glm::dvec3 normal = glm::cross(points[1] - points[0], points[2] - points[0]);
  const glm::dvec3 dual = normal == glm::dvec3(0) ? normal : normal / glm::dot(normal, normal);
  glm::dmat3 gradients;  // Of the barycentric coordinates.
  for (int k = 0; k < 3; ++k) {
    gradients[k] = glm::cross(dual, points[(k + 2) % 3] - points[(k + 1) % 3]);
  }

  Flex flex;
  for (std::size_t lane = 0; lane < Flex::lanes; ++lane) {
    const FlexProbe& probe = probes[lane];
    const glm::dvec3 rates = probe.in * gradients;
    std::array<glm::dvec4, 3> blends{};
    glm::dvec4 blend_change(0);
    double morph_change = 0;
    for (int k = 0; k < 3; ++k) {
      for (const auto [joint, weight] : rig.influences(vertices[k])) {
        blends[k] += weight * probe.joints[joint];
      }
      blend_change += rates[k] * (blends[k] - blends[0]);
      for (const auto& [target, weight] : probe.targets) {
        morph_change += rates[k] * weight * glm::dot(probe.out, rig.offset(target, vertices[k]));
      }
    }
    std::array<std::int16_t, 3> values;
    for (std::size_t k = 0; k < 3; ++k) {
      const double value = glm::dot(glm::dvec3(blends[k]), probe.in) +
                           glm::dot(blend_change, glm::dvec4(points[k], 1)) + morph_change;
      values[k] = static_cast<std::int16_t>(Flex::unit * (std::abs(value) < 8 ? value : 8));
    }
    flex.low[lane] = std::ranges::min(values);
    flex.high[lane] = std::ranges::max(values);
  }
  return flex;
}

/// Turns every eye of pose `first` back by the joint. Its movement matters little, from afar.
void turn_eyes(const Matrix4& joint, std::size_t first, MeshEyes& eyes) {
  const glm::dmat3 turn(to_glm(joint));
  for (std::size_t i = first; i < sample_count; i += steering_poses) {
    auto& [x, y, z, w] = eyes.coordinates;
    const glm::dvec4 eye(glm::dvec3(x[i], y[i], z[i]) * turn, w[i]);
    const double unit =
        16000 / std::max({std::abs(eye.x), std::abs(eye.y), std::abs(eye.z), eye.w, 1.0});
    for (int k = 0; k < 4; ++k) eyes.coordinates[k][i] = static_cast<std::int16_t>(eye[k] * unit);
  }
}

}  // namespace

PoseSteering::PoseSteering(const Rig& rig, const Surface& surface, const MeshEyes& eyes)
    : flexes_(surface.triangle_count()), main_joints_(surface.triangle_count()) {
  const PoseSampler sampler(rig.mesh.positions, rig.mesh.indices, rig.deformation);
  Random random(1);
  std::vector<FlexProbe> probes;
  while (probes.size() < Flex::lanes)
    probes.push_back(make_probe(rig, sampler.sample(random), random));
  for_each_index(flexes_.size(), light_work / 8, [&](std::size_t t) {
    flexes_[t] = flex_of(rig, probes, t);
    main_joints_[t] =
        std::ranges::max(rig.influences(surface.vertex(t, 0)), {}, &Influence::weight).joint;
  });

  for (const std::uint32_t joint : main_joints_) eyes_.try_emplace(joint, eyes);
  for (std::size_t p = 0; p < steering_poses && rig.deformation.joint_count != 0; ++p) {
    const PoseValues pose = sampler.sample(random);
    for (auto& [joint, turned] : eyes_) turn_eyes(pose.joints[joint], p, turned);
  }
}

EyeSet PoseSteering::culled_from(const Bounds& cluster,
                                 std::span<const std::uint32_t> triangles) const {
  Flex flex = flexes_[triangles.front()];
  for (const std::uint32_t t : triangles) flex = join(flex, flexes_[t]);
  const float lost = weights::flex * mean_extent(flex);
  if (lost > 0.5F) return {};
  // Widening a box of normals by w on all sides loses about 0.7·w of all directions.
  const glm::vec4 doubt(glm::vec3(lost / 0.7F), 0);
  return eyes_behind(eyes_.at(main_joints_[triangles.front()]),
                     glm::max(cluster.planes.low - doubt, glm::vec4(-2, -2, -2, -4)),
                     cluster.planes.high + doubt, cluster.origin);
}

}  // namespace backcull
