// What the runtime needs to bound one cluster in any pose. docs/algorithms.md derives it.
#pragma once

#include "layout/pose_layout.hpp"
#include "pose/cluster_frame.hpp"

namespace backcull {

/// The cluster's words of the rows for one joint or target.
template <std::size_t Rows>
struct PoseTerm {
  std::uint32_t index;
  std::array<std::uint32_t, Rows> words;
};

struct FittedCluster {
  PoseTerm<layout::base::row_count> base;  ///< Its index is the joint with the most weight.
  /// Both in the order of their indices.
  std::vector<PoseTerm<layout::target::row_count>> targets;
  std::vector<PoseTerm<layout::blend::row_count>> blends;
  bool rigid = false;  ///< As PoseBatch::rigid.
};

/// `scale` is that of mesh space, and `tolerance` is in object space.
FittedCluster fit_cluster(const Rig& rig, const ClusterFrame& frame, double scale,
                          double tolerance);

}  // namespace backcull
