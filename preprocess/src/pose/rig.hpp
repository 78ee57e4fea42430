// A deforming mesh as the stages that bound its poses read it.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/model.hpp>

#include <glm/vec3.hpp>

#include <memory>
#include <span>
#include <vector>

namespace backcull {

struct Influence {
  std::uint32_t joint;
  double weight;

  friend bool operator==(const Influence&, const Influence&) = default;
};

/// It points into its mesh.
class Rig {
 public:
  /// Null if the mesh has neither a skin nor targets, or if one that a triangle uses is not finite.
  static std::unique_ptr<const Rig> of(const ModelMesh& mesh);

  explicit Rig(const ModelMesh& source);
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  /// In the order of their joints, each once, and normalised. If all are zero, the first joint
  /// has the weight. Without a skin, joint 0 has. Weights that cancel out become infinite.
  std::span<const Influence> influences(std::size_t vertex) const {
    return std::span(influences_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }
  double weight(std::size_t vertex, std::uint32_t joint) const;
  /// Of the weights as they are stored.
  double weight_sum(std::size_t vertex) const { return sums_[vertex]; }
  glm::dvec3 position(std::size_t vertex) const { return three_of(mesh.positions, vertex); }
  /// The target must not be empty.
  glm::dvec3 offset(std::size_t target, std::size_t vertex) const {
    return three_of(targets[target], vertex);
  }
  /// Whether every pose moves both by the same affine map.
  bool move_alike(std::size_t a, std::size_t b) const;

  const ModelMesh& mesh;
  std::vector<std::span<const float>> targets;
  Deformation deformation;

 private:
  static glm::dvec3 three_of(std::span<const float> values, std::size_t vertex) {
    return {values[3 * vertex], values[3 * vertex + 1], values[3 * vertex + 2]};
  }
  void add_vertex(std::size_t vertex);

  std::vector<Influence> influences_;
  std::vector<std::size_t> starts_{0};
  std::vector<double> sums_;
};

}  // namespace backcull
