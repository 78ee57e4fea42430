#include "verify/trial_poses.hpp"

#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "maths/random.hpp"

#include <array>
#include <cmath>

namespace backcull::tools {
namespace {

enum class PoseKind : std::uint8_t { plausible, bent, scaled, sheared, mirrored, collapsed };
constexpr std::array<std::string_view, 6> pose_kinds{"plausible", "bent",     "scaled",
                                                     "sheared",   "mirrored", "collapsed"};

glm::dmat3 distortion(PoseKind kind, Random& random) {
  const glm::dvec3 axis = to_glm(random.direction());
  const auto stretch = [&](double factor) {
    return glm::dmat3(1) + (factor - 1) * glm::outerProduct(axis, axis);
  };
  switch (kind) {
    case PoseKind::scaled: {
      const double size = std::exp2(random.uniform(-1, 1));
      return size * stretch(std::exp2(random.uniform(-3, 3)));
    }
    case PoseKind::sheared:
      return glm::dmat3(1) +
             2.0 * glm::outerProduct(glm::cross(axis, to_glm(random.direction())), axis);
    case PoseKind::mirrored:
      return stretch(-1);
    case PoseKind::collapsed:
      return random.below(2) == 0 ? glm::dmat3(0) : stretch(0);
    default:
      return glm::dmat3(1);
  }
}

/// About half of the joints are distorted alike, so that clusters among them can still be culled,
/// and a few each in its own way.
void make_wild(const Mesh& mesh, PoseKind kind, Random& random, PoseValues& pose) {
  const auto distorted = [&] {
    const glm::dmat3 linear = distortion(kind, random);
    const glm::dvec3 pivot = to_glm(random.point_in(mesh.box));
    glm::dmat4 matrix(linear);
    matrix[3] = glm::dvec4(pivot - linear * pivot, 1);
    return matrix;
  };
  const glm::dmat4 common = distorted();
  const double part = kind == PoseKind::collapsed ? 0.2 : random.uniform(0.2, 1.2);
  for (Matrix4& joint : pose.joints) {
    if (random.uniform() >= part) continue;
    joint = from_glm((random.below(8) == 0 ? distorted() : common) * to_glm(joint));
  }
  for (float& weight : pose.morph_weights) weight *= static_cast<float>(random.uniform(-3, 3));
}

}  // namespace

TrialPose trial_pose(const Asset& asset, std::size_t index, std::uint64_t seed) {
  const auto kind = static_cast<PoseKind>(index % pose_kinds.size());
  Random random(seed);
  std::vector<PoseValues> poses;
  for (const Mesh& mesh : asset.meshes()) {
    PoseValues& pose = poses.emplace_back();
    if (!has_pose_bounds(mesh)) continue;
    pose = plausible_poses(mesh, 1, random.below(UINT32_MAX), kind == PoseKind::bent ? 3 : 1)[0];
    if (kind != PoseKind::plausible) make_wild(mesh, kind, random, pose);
  }
  const auto pose_of = [&](const Instance& instance) {
    return InstancePose{poses[instance.mesh], instance.world_from_object};
  };
  TrialPose trial{pose_kinds[index % pose_kinds.size()], PosedScene(asset, pose_of),
                  index / pose_kinds.size() % 2 == 1,
                  std::vector<std::vector<Vector3>>(poses.size())};
  for (std::size_t i = 0; i < asset.instances().size(); ++i) {
    std::vector<Vector3>& vertices = trial.vertices[asset.instances()[i].mesh];
    const PosedMesh* posed = trial.scene.posed(i);
    if (posed != nullptr && vertices.empty()) vertices = posed->vertices(trial.normalised);
  }
  return trial;
}

}  // namespace backcull::tools
