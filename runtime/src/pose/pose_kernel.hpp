// The kernels that bound a mesh's clusters for a pose, and test those bounds. They work in *pose
// space*: object space, moved to the joints and scaled so that no joint stretches by more than √3.
#pragma once

#include "layout/pose_layout.hpp"
#include "view/local_view.hpp"

namespace backcull {

/// Eight maps from mesh space to pose space: joints, or differences of two.
struct alignas(32) MatrixBatch {
  using Lanes = std::array<float, layout::batch_width>;

  std::array<Lanes, 12> elements;  ///< Row by row.
  Lanes stretch;                   ///< No less than the linear part's largest singular value.
};

/// Element k of matrix `index`.
template <class Batch>
auto& element_of(Batch* matrices, std::size_t index, std::size_t k) {
  return matrices[index / layout::batch_width].elements[k][index % layout::batch_width];
}

/// The bounds of a batch's clusters. With v from `centre` to the eye, a cluster faces away if
///   normal·v + |tilts[0]·v| + |tilts[1]·v| + offset < 0.
struct alignas(32) PosedBatch {
  using Lanes = std::array<float, layout::batch_width>;

  std::array<Lanes, 3> centre;
  std::array<Lanes, 3> half;  ///< Of the box.
  std::array<Lanes, 3> normal;
  std::array<std::array<Lanes, 3>, 2> tilts;
  Lanes offset;
};

struct PoseInput {
  const layout::PoseTables& tables;
  /// The used joints, and then the pairs. The kernel fills each `stretch`.
  std::span<MatrixBatch> matrices;
  const float* morph_weights;
  std::array<float, 3> origin;  ///< That of object space, about which a sum of weights scales.
  float least_gain;             ///< Stands for the size of the joints' translations.
  bool rigid;                   ///< Which of the two kinds of batch to bound.
};

/// Not finite, unless every cluster's box is. Without clusters, `low` is above `high`.
struct PosedBox {
  std::array<float, 3> low;
  std::array<float, 3> high;
};

inline constexpr PosedBox empty_posed_box{{0x1p40F, 0x1p40F, 0x1p40F},
                                          {-0x1p40F, -0x1p40F, -0x1p40F}};

PosedBox pose_batches(const PoseInput& input, PosedBatch* batches);

/// What test_posed_batches() writes for each lane.
inline constexpr std::uint8_t posed_kept = 1;
inline constexpr std::uint8_t posed_in_view = 2;

/// The view is in the batches' space, and its margins allow for the sizes there.
void test_posed_batches(std::span<const PosedBatch> batches, const LocalView& view,
                        std::uint8_t* verdicts);

}  // namespace backcull
