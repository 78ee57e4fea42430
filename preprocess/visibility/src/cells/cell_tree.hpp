// The cells that eyes are sorted into: a k-d tree in each region of space.
#pragma once

#include "bit_table.hpp"
#include "rays/tracer.hpp"

#include <glm/mat4x4.hpp>

#include <algorithm>
#include <optional>

namespace backcull::visibility {

/// In model radii, how far the cells in the box are sampled beyond their walls. It is the room that
/// a near plane has.
inline constexpr float inner_margin = 1.0F / 128;

/// In a region's coordinates.
struct CellBox {
  glm::vec3 low;
  glm::vec3 high;
};

CellBox whole_region(std::uint32_t region);

/// A part of a line of sight, in a region's coordinates.
struct Stretch {
  glm::vec3 from;
  glm::vec3 to;
};

/// The part of the sight that is in `box`, if any.
std::optional<Stretch> stretch_in(const Sight& sight, const UnitSpace& space, std::uint32_t region,
                                  const CellBox& box);

/// The splits, in an order in which any first few make a tree too.
struct CellPlan {
  struct Node {
    std::uint32_t region;
    CellBox box;
    bool wanted = true;  ///< Whether eyes are expected in it.
    std::uint32_t split = ~0U;
  };
  struct Split {
    std::uint32_t axis;
    float at;
  };
  /// The regions come first. Split i makes the two nodes from region_count + 2i.
  std::vector<Node> nodes;
  std::vector<Split> splits;

  /// The cells that the first `split_count` splits make.
  std::size_t cell_count(std::size_t split_count) const;
};

class CellTree {
 public:
  static constexpr std::uint32_t none = ~0U;

  CellTree(const CellPlan& plan, std::size_t split_count, const UnitSpace& space);

  std::uint32_t cell_count() const { return static_cast<std::uint32_t>(cells_.size()); }
  const std::array<layout::CellLink, layout::region_count>& roots() const { return roots_; }
  std::span<const layout::CellSplit> splits() const { return splits_; }

  /// For a homogeneous point of unit space; `none` if it is in no cell.
  std::uint32_t cell_of(const glm::vec4& eye) const;
  /// For each cell of a tree made from more of the same splits, the cell of this one that holds it.
  std::vector<std::uint32_t> cells_holding(const CellTree& finer) const;
  bool is_inner(std::uint32_t cell) const { return cells_[cell].inner; }

  /// Mostly on the cell's sides, edges and corners, since those see all that the rest does.
  glm::vec4 eye_in(std::uint32_t cell, Dice& dice) const {
    return cells_[cell].eye_at(glm::clamp(3.0F * dice.in_cube(), -0.999F, 0.999F));
  }

  /// Whether any of the cell is in front of a plane.
  bool reaches(std::uint32_t cell, const glm::vec4& plane) const {
    const glm::vec4 terms = plane * cells_[cell].eye_from_cube;
    return terms.w + std::abs(terms.x) + std::abs(terms.y) + std::abs(terms.z) > 0;
  }

  /// The part of the cells that touch this one that have their bit in `row`.
  float part_around(std::uint32_t cell, std::span<const std::uint64_t> row) const {
    return static_cast<float>(count_shared(row, touching_.row(cell))) * cells_[cell].per_touching;
  }

  /// Calls `visit(cell)` for each cell that the sight crosses or passes closely.
  template <class Visit>
  void for_each_cell(const Sight& sight, const Visit& visit) const {
    for (std::uint32_t region = 0; region < layout::region_count; ++region) {
      if (roots_[region] == layout::no_cell) continue;
      if (const auto stretch = stretch_in(sight, space_, region, sampled_[region])) {
        descend(roots_[region], stretch->from, stretch->to - stretch->from, 0, 1, visit);
      }
    }
  }

 private:
  struct Cell {
    glm::mat4 eye_from_cube;  ///< From [−1, 1]³ to all that is sampled for it, in unit space.
    std::size_t node;         ///< Of the plan.
    bool inner;
    float per_touching;

    glm::vec4 eye_at(const glm::vec3& place) const { return eye_from_cube * glm::vec4(place, 1); }
  };

  CellBox add_node(const CellPlan& plan, std::size_t node, layout::CellLink& link);
  void find_touching();

  /// The stretch is start + t·step, for t from `first` to `last`.
  template <class Visit>
  void descend(layout::CellLink link, const glm::vec3& start, const glm::vec3& step, float first,
               float last, const Visit& visit) const {
    while (link < layout::first_cell) {
      const layout::CellSplit& split = splits_[link];
      const auto [low_end, high_start] = overlaps_[link];
      const float from = start[static_cast<int>(split.axis)];
      const float speed = step[static_cast<int>(split.axis)];
      const float a = from + first * speed;
      const float b = from + last * speed;
      if (std::max(a, b) < high_start || std::min(a, b) > low_end) {
        link = split.sides[a < high_start ? 0 : 1];
        continue;
      }
      const bool rising = speed >= 0;
      const float leaves = speed == 0 ? last : ((rising ? low_end : high_start) - from) / speed;
      const float enters = speed == 0 ? first : ((rising ? high_start : low_end) - from) / speed;
      descend(split.sides[rising ? 0 : 1], start, step, first, std::min(last, leaves), visit);
      link = split.sides[rising ? 1 : 0];
      first = std::max(first, enters);
    }
    if (link != layout::no_cell) visit(static_cast<std::uint32_t>(link - layout::first_cell));
  }

  UnitSpace space_;
  std::array<layout::CellLink, layout::region_count> roots_{};
  std::array<CellBox, layout::region_count> sampled_{};
  std::vector<layout::CellSplit> splits_;
  /// By split: where what is sampled for its low side ends, and that for its high side starts.
  std::vector<std::array<float, 2>> overlaps_;
  std::vector<Cell> cells_;
  BitTable touching_;
  std::vector<std::uint32_t> cell_of_node_;  ///< For nodes at or below a cell's own.
};

}  // namespace backcull::visibility
