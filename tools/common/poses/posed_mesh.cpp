#include "poses/posed_mesh.hpp"

#include "failure.hpp"
#include "maths/affine.hpp"
#include "pose_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace backcull::tools {
namespace {

Deformation deformation_in(const Mesh& mesh, std::span<const std::span<const float>> targets) {
  return {.influences = mesh.skin.influences,
          .joint_indices = mesh.skin.joint_indices,
          .weights = mesh.skin.weights,
          .joint_count = mesh.joint_count,
          .morph_targets = targets};
}

}  // namespace

PosedMesh::PosedMesh(const Mesh& rest, PoseValues values)
    : rest_(rest),
      values_(std::move(values)),
      targets_(morph_targets_of(rest.attributes, rest.morph_weights.size())),
      pose_(value_or_throw(Pose::create(rest))),
      status_(pose_.set(values_.joints, values_.morph_weights)) {}

Vector3 PosedMesh::vertex(std::size_t index, bool normalised) const {
  return posed_vertex(rest_.positions, deformation_in(rest_, targets_), values_, index, normalised);
}

std::vector<Vector3> PosedMesh::vertices(bool normalised) const {
  std::vector<Vector3> points(rest_.positions.size() / 3);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = vertex(i, normalised);
  return points;
}

Box PosedMesh::box() const {
  if (rest_.indices.empty()) return mesh().box;
  const std::vector<Vector3> points = vertices();
  Box box = empty_box;
  for (const std::uint32_t index : rest_.indices) box = merge(box, {points[index], points[index]});
  return box;
}

std::vector<PoseValues> plausible_poses(const Mesh& mesh, std::size_t count, std::uint64_t seed,
                                        double strength) {
  const auto targets = morph_targets_of(mesh.attributes, mesh.morph_weights.size());
  const PoseSampler sampler(mesh.positions, mesh.indices, deformation_in(mesh, targets));
  Random random(seed);
  std::vector<PoseValues> poses(count);
  for (PoseValues& pose : poses) pose = sampler.sample(random, strength);
  return poses;
}

double weight_sum_error(std::span<const float> weights, std::uint32_t influences) {
  double error = 0;
  for (std::size_t i = 0; influences != 0 && i < weights.size(); i += influences) {
    const std::span<const float> own = weights.subspan(i, influences);
    error = std::max(error, std::abs(std::accumulate(own.begin(), own.end(), -1.0)));
  }
  return error;
}

}  // namespace backcull::tools
