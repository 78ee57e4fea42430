// What a Pose holds.
#pragma once

#include "clusters/walk.hpp"
#include "pose/pose_kernel.hpp"

#include <backcull/pose.hpp>

#include <vector>

namespace backcull {

struct BACKCULL_PRIVATE Pose::State final : detail::PosedBounds {
  explicit State(const Mesh& baked);

  void walk(const CullContext& context, ClusterSink& sink) const override;

  Mesh mesh;  ///< What Pose::mesh() returns.
  Box rest_box;
  layout::PoseTables tables;
  std::vector<MatrixBatch> matrices;
  std::vector<PosedBatch> batches;  ///< The rigid ones are in mesh space, and never change.
  /// By used joint: around its rigid batches.
  std::vector<PosedBox> rigid_boxes;
  bool has_blends = false;  ///< Whether any batch is not rigid.

  /// Whether all below is set, and `batches` with it.
  bool has_pose = false;
  /// A rigid mesh with the posed box and no clusters, through which a view is carried as usual.
  Mesh stand_in;
  layout::CullHeader stand_in_space{};
  /// The stand-in's mesh space, as it lies in pose space.
  std::array<float, 3> box_centre{};
  float box_scale = 0;
  float joint_error = 0;  ///< Bounds that of a point carried by one of `matrices`.
};

}  // namespace backcull
