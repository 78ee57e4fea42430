// Skinning and morphing positions on the CPU: what preparing and culling a pose is timed against.
#pragma once

#include "deformation.hpp"

#include <backcull/asset.hpp>

namespace backcull::tools {

/// A mesh with a pose, as an engine holds them.
struct SkinningJob {
  SkinningJob(const Mesh& source, const PoseValues& pose);

  const Mesh* mesh;
  std::vector<std::pair<const float*, float>> targets;  ///< Those whose weight is not zero.
  std::vector<float> joints;                            ///< 16 each, column by column.
};

/// Both write three floats for each vertex. The first is the loop that people write.
/// The second has a vector for each column, the best instructions, and stops at a weight of zero.
void skin_plainly(const SkinningJob& job, float* positions);
void skin_vectorised(const SkinningJob& job, float* positions);

}  // namespace backcull::tools
