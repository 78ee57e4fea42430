#include "order/draw_budget.hpp"

#include "support/weights.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace backcull {
namespace {

/// The promise is one draw per instance and per 300 triangles. The rest of this is room for the
/// frustum's cuts and for the error of the estimate.
constexpr double triangles_per_draw = 320;
/// A model of no more triangles than this is a test shape. It has a price and a budget of its own.
constexpr double test_shape = 128;
constexpr float test_shape_cost = 1;
constexpr double test_shape_draws = 7;
/// A load from here up to 1 ends the search, which aims between the two.
constexpr double full_enough = 0.8;
constexpr double aim = 0.95;
constexpr int max_attempts = 8;

}  // namespace

DrawBudget::DrawBudget(std::span<const PlacedMesh> meshes) {
  for (const PlacedMesh& placed : meshes) {
    instances_ += static_cast<double>(placed.world_from_object.size());
    triangles_ += static_cast<double>(placed.world_from_object.size() * placed.mesh.triangle_count);
  }
}

float DrawBudget::first_draw_cost() const {
  return triangles_ <= test_shape ? test_shape_cost : weights::draw_cost;
}

bool DrawBudget::is_negligible(float draw_cost) const {
  return triangles_ <= test_shape && draw_cost <= test_shape_cost;
}

bool DrawBudget::record(float draw_cost, double draws) {
  attempts_ = within_ ? max_attempts : attempts_ + 1;  // Once a bake fits, only one more is tried.
  const double spare =
      triangles_ <= test_shape ? test_shape_draws : triangles_ / triangles_per_draw;
  const Attempt attempt{draw_cost, (draws - instances_) / spare};
  if (attempt.load <= 1) {
    within_ = attempt;
    return true;
  }
  const bool fewer = !over_ || attempt.load < over_->load;
  before_ = std::exchange(over_, attempt);
  return !within_ && fewer;
}

std::optional<float> DrawBudget::next_draw_cost() const {
  if (!over_ || attempts_ == max_attempts) return std::nullopt;
  if (within_ && within_->load >= full_enough) return std::nullopt;
  // The cost rises about in step with 1 / load. Two attempts give that line; one must guess it.
  const Attempt other = within_ ? *within_ : before_.value_or(Attempt{-over_->draw_cost / 4, 1e30});
  const auto level = [](double load) { return 1 / std::max(load, 0.25); };
  const double slope =
      (other.draw_cost - over_->draw_cost) / (level(other.load) - level(over_->load));
  const double wanted = over_->draw_cost + slope * (level(aim) - level(over_->load));
  // Where a higher cost did not help, as under tight limits on size, the line is of no use.
  const double most = within_ ? within_->draw_cost : 3 * over_->draw_cost;
  return static_cast<float>(std::ceil(wanted > over_->draw_cost ? std::min(wanted, most) : most));
}

}  // namespace backcull
