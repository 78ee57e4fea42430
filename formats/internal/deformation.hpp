// Skinning and morphing in double, for the baker and the tools.
#pragma once

#include <backcull/types.hpp>

#include <algorithm>
#include <vector>

namespace backcull {

/// What Pose::set() takes.
struct PoseValues {
  std::vector<Matrix4> joints;
  std::vector<float> morph_weights;
};

/// The offsets of the first `count` morph targets among a Mesh's or a ModelMesh's attributes. That
/// of a target that moves no position is empty.
template <class Attributes>
std::vector<std::span<const float>> morph_targets_of(const Attributes& attributes,
                                                     std::size_t count) {
  std::vector<std::span<const float>> targets(count);
  for (const auto& attribute : attributes) {
    if (attribute.semantic == Semantic::morph_position && attribute.components == 3 &&
        attribute.set < count) {
      targets[attribute.set] = attribute.values;
    }
  }
  return targets;
}

/// Where a pose puts the vertex whose packed xyz is in `positions`. The weights count as they are,
/// or with `normalised`, as parts of their sum.
inline Vector3 posed_vertex(std::span<const float> positions, const Deformation& deformation,
                            const PoseValues& pose, std::size_t vertex, bool normalised = false) {
  Vector3 point{positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]};
  for (std::size_t t = 0; t < deformation.morph_targets.size(); ++t) {
    const std::span<const float> offsets = deformation.morph_targets[t];
    if (offsets.empty() || pose.morph_weights[t] == 0) continue;
    for (std::size_t k = 0; k < 3; ++k) {
      point[k] += double{pose.morph_weights[t]} * offsets[3 * vertex + k];
    }
  }
  if (deformation.influences == 0) return point;

  Vector3 posed{};
  double sum = 0;
  for (std::size_t i = 0; i < deformation.influences; ++i) {
    const std::size_t slot = vertex * deformation.influences + i;
    const double weight = deformation.weights[slot];
    if (weight == 0) continue;
    const Matrix4& m = pose.joints[deformation.joint_indices[slot]];
    for (std::size_t r = 0; r < 3; ++r) {
      posed[r] += weight * (m(r, 0) * point[0] + m(r, 1) * point[1] + m(r, 2) * point[2] + m(r, 3));
    }
    sum += weight;
  }
  if (!normalised || sum == 0) return posed;
  return {posed[0] / sum, posed[1] / sum, posed[2] / sum};
}

}  // namespace backcull
