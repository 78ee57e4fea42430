// Culling a skinned or morphed mesh by the pose that it is drawn in.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/result.hpp>
#include <backcull/types.hpp>

#include <cstdint>
#include <memory>
#include <span>

namespace backcull {

/// What Pose::set() says. After any but `ok`, the mesh has no pose and all of it is kept.
enum class PoseStatus : std::uint8_t {
  ok,
  wrong_joint_count,   ///< It must be Mesh::joint_count.
  wrong_weight_count,  ///< It must be the size of Mesh::morph_weights.
  not_finite,          ///< Or too large to bound, or a joint's matrix is not affine.
};

/// The bounds of one mesh's clusters in one pose, for any number of views. Make one for each
/// instance that is posed on its own.
class BACKCULL_API Pose {
 public:
  /// Takes all the memory that it will need. The mesh must have `pose_data`, and its asset must
  /// outlive the pose.
  static Result<Pose> create(const Mesh& mesh) noexcept;

  Pose(Pose&&) noexcept;
  Pose& operator=(Pose&&) noexcept;
  ~Pose();

  /// Bounds the vertices Σⱼ weightⱼ · joints[j] · (position + Σₜ morph_weights[t] · offsetₜ). So
  /// `joints` are the matrices that the vertex shader gets, each with its inverse bind matrix in
  /// it, and the space that they lead to is the object space of the cull. It does not allocate, and
  /// must not run while mesh() is being culled.
  [[nodiscard]] PoseStatus set(std::span<const Matrix4> joints,
                               std::span<const float> morph_weights = {}) noexcept;

  /// The mesh in this pose: give it to cull(), cull_indices() or a Placement. It follows every
  /// set(), even in a Scene, and stays where it is if the Pose is moved. Its `box` holds the posed
  /// vertices. Until the first set(), all of it is kept.
  const Mesh& mesh() const noexcept;

  struct State;

 private:
  explicit Pose(std::unique_ptr<State> state) noexcept;
  std::unique_ptr<State> state_;
};

}  // namespace backcull
