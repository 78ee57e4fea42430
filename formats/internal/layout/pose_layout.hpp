// The layout of Mesh::pose_data. docs/format.md describes it, and docs/algorithms.md derives the
// bound that it serves.
#pragma once

#include "layout/cull_layout.hpp"
#include "maths/whole_numbers.hpp"

#include <array>
#include <cstdint>
#include <span>

namespace backcull::layout {

/// Clusters of one group that have the same main joint, and are posed together.
inline constexpr std::uint32_t batch_width = 8;
/// A joint's index has 16 bits.
inline constexpr std::uint32_t max_joints = 0x10000;
inline constexpr std::uint32_t max_targets = 0x10000;

/// A word for each cluster of a batch: a float, or the top 16 bits of each of two floats.
using PoseRow = std::array<std::uint32_t, batch_width>;

/// The rows that start a batch. A cluster has the axes x, y = z × x and z, about its centre in mesh
/// space. Its triangles all face up z.
namespace base {
inline constexpr std::uint32_t centre = 0;  // 3 floats
inline constexpr std::uint32_t axes = 3;    // 3 pairs: a coordinate of x, and the same one of z
inline constexpr std::uint32_t reach = 6;   // Of the vertices, along x and along y.
inline constexpr std::uint32_t height = 7;  // Their reach along z; and the shift that is allowed.
inline constexpr std::uint32_t slope = 8;   // Of the triangles, along x and along y.
inline constexpr std::uint32_t sum_slope = 9;   // The same for the sum of the weights.
inline constexpr std::uint32_t sum_error = 10;  // That sum's distance from 1; and the play.
inline constexpr std::uint32_t row_count = 11;
}  // namespace base

/// The rows for each morph target that moves one of the clusters.
namespace target {
inline constexpr std::uint32_t gradient = 0;  // 3 pairs: the offset's middle change along x and y
inline constexpr std::uint32_t offset = 3;    // Its middle: x and y; then z, and the doubt of all.
inline constexpr std::uint32_t gradient_doubt = 5;
inline constexpr std::uint32_t row_count = 6;
}  // namespace target

/// The rows for each other joint that one of the clusters has.
namespace blend {
inline constexpr std::uint32_t weight = 0;    // Its middle, and the doubt that it puts on a vertex.
inline constexpr std::uint32_t gradient = 1;  // The middle of its change along x and along y,
inline constexpr std::uint32_t gradient_doubt = 2;  // and how far a triangle's is from that.
inline constexpr std::uint32_t bend_doubt = 3;      // What the joint's linear part can add.
inline constexpr std::uint32_t row_count = 4;
}  // namespace blend

struct PoseHeader {
  std::uint32_t joint_count;
  std::uint32_t target_count;
  std::uint32_t used_joint_count;
  std::uint32_t pair_count;
  std::uint32_t group_count;
  std::uint32_t batch_count;
  std::uint32_t term_count;
  std::uint32_t row_count;
  /// deformation_fingerprint(), with the weights as they are and normalised.
  std::array<double, 2> fingerprints;
};

/// Two of the used joints. The second's matrix is subtracted from the first's.
struct JointPair {
  std::uint16_t joint;
  std::uint16_t main_joint;
};

/// Its terms name its targets, and then the pairs of its blends.
struct PoseBatch {
  std::uint16_t main_joint;  ///< Among the used ones.
  /// 1 if that joint has all the weight and no target moves them. Their bounds at rest then serve
  /// for every pose, and the view is carried to them.
  std::uint16_t rigid;
  std::uint32_t target_count;
  std::uint32_t blend_count;

  std::uint64_t row_count() const {
    return base::row_count + std::uint64_t{target::row_count} * target_count +
           std::uint64_t{blend::row_count} * blend_count;
  }
};

/// Where each array starts, in bytes. The default morph weights come first.
struct PoseOffsets {
  PoseOffsets(const PoseHeader& header, std::uint64_t cluster_count)
      : used_joints(sizeof header + 4 * std::uint64_t{header.target_count}),
        pairs(used_joints + 4 * std::uint64_t{header.used_joint_count}),
        group_batches(pairs + sizeof(JointPair) * std::uint64_t{header.pair_count}),
        batches(group_batches + 4 * std::uint64_t{header.group_count}),
        terms(batches + sizeof(PoseBatch) * std::uint64_t{header.batch_count}),
        lanes(terms + 4 * std::uint64_t{header.term_count}),
        rows(divide_up(lanes + 2 * cluster_count, sizeof(PoseRow)) * sizeof(PoseRow)),
        end(rows + sizeof(PoseRow) * std::uint64_t{header.row_count}) {}

  std::uint64_t used_joints, pairs, group_batches, batches, terms, lanes, rows, end;
};

inline const PoseHeader& pose_header(const Mesh& mesh) {
  return *reinterpret_cast<const PoseHeader*>(mesh.pose_data.data());
}

/// Reads the section in place, once its size is known to be right.
struct PoseTables {
  explicit PoseTables(const Mesh& mesh) {
    const PoseHeader& header = pose_header(mesh);
    const PoseOffsets offsets(header, mesh.cluster_count);
    const auto bind = [&]<class T>(std::span<const T>& values, std::uint64_t at,
                                   std::size_t count) {
      values = {reinterpret_cast<const T*>(mesh.pose_data.data() + at), count};
    };
    bind(morph_weights, sizeof header, header.target_count);
    bind(used_joints, offsets.used_joints, header.used_joint_count);
    bind(pairs, offsets.pairs, header.pair_count);
    bind(group_batches, offsets.group_batches, header.group_count);
    bind(batches, offsets.batches, header.batch_count);
    bind(terms, offsets.terms, header.term_count);
    bind(lanes, offsets.lanes, mesh.cluster_count);
    bind(rows, offsets.rows, header.row_count);
  }

  std::span<const float> morph_weights;
  /// Those that have weight. A mesh without a skin has one, which stands for the identity.
  std::span<const std::uint32_t> used_joints;
  std::span<const JointPair> pairs;
  std::span<const std::uint32_t> group_batches;  ///< How many each group has.
  std::span<const PoseBatch> batches;
  std::span<const std::uint32_t> terms;
  std::span<const std::uint16_t> lanes;  ///< Each cluster's, among those of its group's batches.
  std::span<const PoseRow> rows;
};

}  // namespace backcull::layout
