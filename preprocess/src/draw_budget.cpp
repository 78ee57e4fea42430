#include "preprocess/src/draw_budget.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace backcull {
namespace {

/// The promise is one draw per instance and per 300 triangles. The rest of this is room for the
/// frustum's cuts and for the error of the estimate.
constexpr double triangles_per_draw = 335;
/// Even the smallest model may take this many, or a cube could never be culled.
constexpr double always_allowed = 7;
constexpr int max_attempts = 4;

}  // namespace

DrawBudget::DrawBudget(std::size_t instances, std::size_t placed_triangles)
    : instances_(static_cast<double>(instances)),
      spare_(std::max(static_cast<double>(placed_triangles) / triangles_per_draw, always_allowed)),
      last_draws_(std::numeric_limits<double>::infinity()) {}

std::optional<float> DrawBudget::next_test_cost(float test_cost, double draws) {
  const double excess = (draws - instances_) / spare_;
  if (excess <= 1 || draws >= last_draws_ || ++attempts_ == max_attempts) return std::nullopt;
  last_draws_ = draws;
  // Draws fall about as the square root of the cost. Overshooting a little saves another bake.
  const double factor = std::min(1.15 * excess * excess, 64.0);
  return static_cast<float>(std::ceil(test_cost * factor * 8) / 8);
}

}  // namespace backcull
