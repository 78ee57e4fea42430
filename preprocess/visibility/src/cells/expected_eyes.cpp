#include "cells/expected_eyes.hpp"

#include <algorithm>

namespace backcull::visibility {
namespace {

// Around a model: the parts of all eyes that are nearer than an orbit, and further.
constexpr float near_part = 0.08F;
constexpr float far_part = 0.04F;
constexpr float nearest_orbit = 1.5F;
constexpr float furthest_orbit = 4;

/// Lists are often paths, so an eye stands for the way to its neighbours in the list too.
std::vector<ExpectedEyes::Listed> spread_out(std::span<const Vector3> eyes,
                                             const UnitSpace& space) {
  std::vector<ExpectedEyes::Listed> listed;
  for (std::size_t i = 0; i < eyes.size(); ++i) {
    const glm::vec3 place = space.from_model(eyes[i]);
    const auto step_to = [&](std::size_t other) {
      return other < eyes.size() ? glm::distance(place, space.from_model(eyes[other])) : 0;
    };
    const float scale = std::max(glm::length(place), 1.0F);
    const float half_step = std::max(step_to(i - 1), step_to(i + 1)) / 2;
    listed.push_back({place, std::clamp(half_step, scale / 32, scale / 8)});
  }
  return listed;
}

}  // namespace

ExpectedEyes::ExpectedEyes(const BakeOptions& options, const UnitSpace& space)
    : kind_(options.viewpoints), space_(space), enter_box_(kind_ == Viewpoints::inside) {
  if (kind_ != Viewpoints::custom) return;
  listed_ = spread_out(options.eyes, space);
  enter_box_ = std::ranges::any_of(listed_, [&](const Listed& eye) {
    return space.box_holds(glm::max(glm::abs(eye.place) - eye.spread, 0.0F));
  });
}

glm::vec3 ExpectedEyes::usual(Dice& dice) const {
  if (kind_ == Viewpoints::inside) return dice.in_cube() * space_.half;
  if (kind_ == Viewpoints::around) {
    const glm::vec3 direction = dice.direction();
    return direction * dice.uniform(nearest_orbit, furthest_orbit);
  }
  const Listed& eye = listed_[dice.below(listed_.size())];
  return eye.place + eye.spread * dice.in_ball();
}

glm::vec4 ExpectedEyes::any(Dice& dice) const {
  const float kind = dice.uniform();
  if (kind_ != Viewpoints::around || kind >= near_part + far_part) {
    const glm::vec3 eye = usual(dice);
    // A listed eye may be that of an orthographic view.
    return {eye, kind < far_part / 2 && glm::length(eye) > 1 ? 0 : 1};
  }
  const glm::vec3 direction = dice.direction();
  if (kind < far_part) return {direction, std::max(dice.uniform(-1, 1), 0.0F) / furthest_orbit};
  const glm::vec3 sides = glm::abs(direction) * space_.per_half;
  const float to_box = 1 / std::max({sides.x, sides.y, sides.z});
  const float along = std::sqrt(dice.uniform(1e-4F, 1));
  return {direction * (to_box + along * (nearest_orbit - to_box)), 1};
}

}  // namespace backcull::visibility
