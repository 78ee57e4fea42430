#include "cells/cell_tree.hpp"

namespace backcull::visibility {
namespace {

/// What is just in sight from a cell's edge is hard to find. So cells outside the box are sampled
/// this part of their size further, where it is in plain view.
constexpr float outer_margin = 0.012F;

glm::mat4 eye_from_cube(const CellBox& box, std::uint32_t region, const UnitSpace& space) {
  const auto eye_at = [&](const glm::vec3& place) {
    const layout::BoxPoint<float> q =
        layout::from_region<float>({place.x, place.y, place.z}, region);
    return glm::vec4(glm::vec3(q[0], q[1], q[2]) * space.half, q[3]);
  };
  const glm::vec3 centre = (box.low + box.high) / 2.0F;
  glm::mat4 matrix;
  matrix[3] = eye_at(centre);
  for (int k = 0; k < 3; ++k) {
    glm::vec3 side = centre;
    side[k] = box.high[k];
    matrix[k] = eye_at(side) - matrix[3];
  }
  return matrix;
}

}  // namespace

CellBox whole_region(std::uint32_t region) {
  return {{-1, -1, region == layout::inner_region ? -1 : 0}, glm::vec3(1)};
}

std::optional<Stretch> stretch_in(const Sight& sight, const UnitSpace& space, std::uint32_t region,
                                  const CellBox& box) {
  const glm::vec4 end = sight.reach == endless
                            ? glm::vec4(sight.towards, 0)
                            : glm::vec4(sight.point + sight.reach * sight.towards, 1);
  const layout::BoxPoint<float> a = layout::in_region(space.to_box({sight.point, 1}), region);
  const layout::BoxPoint<float> b = layout::in_region(space.to_box(end), region);
  float first = 0;
  float last = 1;
  const auto keep_positive = [&](float at_a, float at_b) {
    if (at_a < 0 && at_b < 0) return false;
    if (at_a < 0) first = std::max(first, at_a / (at_a - at_b));
    if (at_b < 0) last = std::min(last, at_a / (at_a - at_b));
    return first <= last;
  };
  for (int k = 2; k >= 0; --k) {
    if (!keep_positive(box.high[k] * a[3] - a[k], box.high[k] * b[3] - b[k]) ||
        !keep_positive(a[k] - box.low[k] * a[3], b[k] - box.low[k] * b[3])) {
      return std::nullopt;
    }
  }
  const auto at = [&](float t) {
    const glm::vec4 point =
        (1 - t) * glm::vec4(a[0], a[1], a[2], a[3]) + t * glm::vec4(b[0], b[1], b[2], b[3]);
    return glm::vec3(point) / std::max(point.w, 1e-20F);
  };
  return Stretch{at(first), at(last)};
}

std::size_t CellPlan::cell_count(std::size_t split_count) const {
  return std::ranges::count_if(
      std::span(nodes).first(layout::region_count + 2 * split_count),
      [&](const Node& node) { return node.wanted && node.split >= split_count; });
}

CellTree::CellTree(const CellPlan& plan, std::size_t split_count, const UnitSpace& space)
    : space_(space),
      splits_(split_count),
      overlaps_(split_count),
      cell_of_node_(plan.nodes.size(), none) {
  for (std::uint32_t region = 0; region < layout::region_count; ++region) {
    sampled_[region] = add_node(plan, region, roots_[region]);
  }
  for (std::size_t node = 0; node < plan.nodes.size(); ++node) {
    if (cell_of_node_[node] == none || plan.nodes[node].split >= plan.splits.size()) continue;
    const std::size_t first = layout::region_count + 2 * std::size_t{plan.nodes[node].split};
    cell_of_node_[first] = cell_of_node_[first + 1] = cell_of_node_[node];
  }
  find_touching();
}

/// Returns the box around all that is sampled for the node.
CellBox CellTree::add_node(const CellPlan& plan, std::size_t node, layout::CellLink& link) {
  const auto& [region, box, wanted, index] = plan.nodes[node];
  if (index < splits_.size()) {
    link = static_cast<layout::CellLink>(index);
    layout::CellSplit& split = splits_[index];
    split = {plan.splits[index].at, plan.splits[index].axis};
    const CellBox low = add_node(plan, layout::region_count + 2 * index, split.sides[0]);
    const CellBox high = add_node(plan, layout::region_count + 2 * index + 1, split.sides[1]);
    const auto axis = static_cast<int>(split.axis);
    overlaps_[index] = {low.high[axis], high.low[axis]};
    return {glm::min(low.low, high.low), glm::max(low.high, high.high)};
  }
  link =
      wanted ? static_cast<layout::CellLink>(layout::first_cell + cells_.size()) : layout::no_cell;
  if (!wanted) return box;
  const bool inner = region == layout::inner_region;
  const glm::vec3 margin =
      inner ? inner_margin * space_.per_half : outer_margin * (box.high - box.low);
  CellBox sampled{box.low - margin, box.high + margin};
  if (!inner) {
    sampled.low.z = std::max(sampled.low.z, 0.0F);
    sampled.high.z = std::min(sampled.high.z, 1.0F);
  }
  cell_of_node_[node] = cell_count();
  cells_.push_back({eye_from_cube(sampled, region, space_), node, inner, 0});
  return sampled;
}

std::uint32_t CellTree::cell_of(const glm::vec4& eye) const {
  const std::uint32_t region = layout::region_of(space_.to_box(eye));
  const layout::BoxPoint<float> place = layout::in_region(space_.to_box(eye), region);
  layout::CellLink link = roots_[region];
  while (link < layout::first_cell) {
    const layout::CellSplit& split = splits_[link];
    link = split.sides[place[split.axis] < split.at * place[3] ? 0 : 1];
  }
  return link == layout::no_cell ? none : link - layout::first_cell;
}

std::vector<std::uint32_t> CellTree::cells_holding(const CellTree& finer) const {
  std::vector<std::uint32_t> holders;
  for (const Cell& cell : finer.cells_) holders.push_back(cell_of_node_[cell.node]);
  return holders;
}

void CellTree::find_touching() {
  touching_ = BitTable(cells_.size(), cells_.size());
  Dice dice(2, 0);
  for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
    for (int i = 0; i < 128; ++i) {
      glm::vec4 eye = cells_[cell].eye_at(1.3F * dice.in_cube());
      eye.w = std::max(eye.w, 0.0F);
      const std::uint32_t other = cell_of(eye);
      if (other == none || other == cell) continue;
      touching_.set(cell, other);
      touching_.set(other, cell);
    }
  }
  for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
    const int count = count_shared(touching_.row(cell), touching_.row(cell));
    cells_[cell].per_touching = 1 / static_cast<float>(std::max(count, 1));
  }
}

}  // namespace backcull::visibility
