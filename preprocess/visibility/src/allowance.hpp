// How much a model may spend on visibility.
#pragma once

#include "input/visibility.hpp"

namespace backcull::visibility {

/// With fewer it would hardly pay, so a model gets this many whatever they cost.
inline constexpr std::size_t fewest_cells = 64;

struct Allowance {
  std::size_t bytes;  ///< Of the section.
  std::size_t cells;  ///< Before the clusters are known. No more than fit are kept then.
  double rays;
  std::size_t frames;  ///< To judge the result by.
};

/// Throws if the model is too large.
Allowance allowance_for(const VisibilityInput& input, double effort);

}  // namespace backcull::visibility
