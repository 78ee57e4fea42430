// Choosing the test cost when the caller does not: the default, raised until the model's expected
// draws fit a budget. Small models with many normals need that; large ones never do.
#pragma once

#include <cstddef>
#include <optional>

namespace backcull {

class DrawBudget {
 public:
  DrawBudget(std::size_t instances, std::size_t placed_triangles);

  /// The test cost to try next, given the draws that `test_cost` led to. None if it will do, or if
  /// raising it has stopped helping, as under tight limits on a cluster's size.
  std::optional<float> next_test_cost(float test_cost, double draws);

 private:
  double instances_;
  double spare_;  ///< Draws allowed beyond one per instance.
  double last_draws_;
  int attempts_ = 0;
};

}  // namespace backcull
