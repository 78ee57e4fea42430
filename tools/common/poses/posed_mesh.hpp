// A skinned or morphed mesh in one pose: its bounds for the runtime, and its vertices in double.
#pragma once

#include "deformation.hpp"

#include <backcull/asset.hpp>
#include <backcull/pose.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace backcull::tools {

inline bool has_pose_bounds(const Mesh& mesh) {
  return !mesh.pose_data.empty();
}

/// The mesh must have pose bounds, and outlive this.
class PosedMesh {
 public:
  PosedMesh(const Mesh& rest, PoseValues values);

  /// What to cull.
  const Mesh& mesh() const { return pose_.mesh(); }
  /// Whether the runtime took the pose. If not, it keeps the whole mesh.
  bool bounded() const { return status_ == PoseStatus::ok; }
  const PoseValues& values() const { return values_; }

  /// It needs geometry. See posed_vertex().
  Vector3 vertex(std::size_t index, bool normalised = false) const;
  /// Empty without geometry.
  std::vector<Vector3> vertices(bool normalised = false) const;
  /// Around the posed triangles: tight, unless there is no geometry.
  Box box() const;

 private:
  const Mesh& rest_;
  PoseValues values_;
  std::vector<std::span<const float>> targets_;
  Pose pose_;
  PoseStatus status_;
};

/// Seeded poses from PoseSampler. Without geometry there are no weights to guess a skeleton from,
/// so the joints stay at rest.
std::vector<PoseValues> plausible_poses(const Mesh& mesh, std::size_t count, std::uint64_t seed = 1,
                                        double strength = 1);

/// Weights whose sum is further from one than this widen the bounds noticeably.
inline constexpr double weight_sum_tolerance = 1e-3;

/// The furthest that the weights of any one vertex are from a sum of one; 0 without a skin.
double weight_sum_error(std::span<const float> weights, std::uint32_t influences);

}  // namespace backcull::tools
