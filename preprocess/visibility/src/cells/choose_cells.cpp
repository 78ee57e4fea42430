// Some triangles stand for all, and lines of sight from them tell from where each is seen. A cell
// costs the eyes expected in it times the triangles seen from it, and the split that saves most is
// made first. The idea is from "Adaptive Visibility-Driven View Cell Construction" (Mattausch,
// Bittner and Wimmer, 2006).

#include "cells/choose_cells.hpp"

#include "support/parallel.hpp"

#include <queue>

namespace backcull::visibility {
namespace {

constexpr std::size_t eyes_per_cell = 96;
constexpr double most_triangles = 4096;
constexpr double most_rays = 8e6;
/// A split leaves each side at least this part of the eyes.
constexpr float least_side = 0.1F;
/// Near a list of eyes, a slab without any is cut off if it is this part of a cell.
constexpr float empty_slab = 0.25F;
/// What a split is taken to save for making cells compact, against what the sample shows.
constexpr float compactness = 0.15F;

struct Glimpse {
  Stretch stretch;
  std::uint32_t triangle;  ///< Of the sample.
};

struct Eye {
  glm::vec3 place;  ///< In its region's coordinates.
  glm::vec4 apart;  ///< Eyes that are near in this see much the same.
};

struct Leaf {
  std::vector<Glimpse> glimpses;  ///< By triangle.
  std::vector<Eye> eyes;
  CellPlan::Split split{};
  float saving = 0;
};

/// How far along an axis each triangle is seen from, with the two kinds of end sorted apart.
struct Ends {
  std::vector<float> first;
  std::vector<float> last;
};

Ends ends_of(std::span<const Glimpse> glimpses, int axis, float margin) {
  Ends ends;
  for (std::size_t i = 0; i < glimpses.size(); ++i) {
    if (i == 0 || glimpses[i].triangle != glimpses[i - 1].triangle) {
      ends.first.push_back(endless);
      ends.last.push_back(-endless);
    }
    const auto [low, high] =
        std::minmax(glimpses[i].stretch.from[axis], glimpses[i].stretch.to[axis]);
    ends.first.back() = std::min(ends.first.back(), low - margin);
    ends.last.back() = std::max(ends.last.back(), high + margin);
  }
  std::ranges::sort(ends.first);
  std::ranges::sort(ends.last);
  return ends;
}

/// Keeps the split between two eyes that saves most, if it beats the leaf's.
void try_axis(Leaf& leaf, int axis, float margin, float least_seen) {
  std::vector<Eye>& eyes = leaf.eyes;
  std::ranges::stable_sort(eyes, {}, [&](const Eye& eye) { return eye.place[axis]; });
  const Ends ends = ends_of(leaf.glimpses, axis, margin);
  const auto seen = static_cast<float>(ends.first.size());
  const auto count = static_cast<float>(eyes.size());
  glm::vec4 sum(0);
  for (const Eye& eye : eyes) sum += eye.apart;

  glm::vec4 sum_below(0);
  std::size_t begun = 0;
  std::size_t ended = 0;
  for (std::size_t i = 1; i < eyes.size(); ++i) {
    sum_below += eyes[i - 1].apart;
    const auto below = static_cast<float>(i);
    const float above = count - below;
    const float at = (eyes[i - 1].place[axis] + eyes[i].place[axis]) / 2;
    if (std::min(below, above) < least_side * count || !(at > eyes[i - 1].place[axis])) continue;
    while (begun < ends.first.size() && ends.first[begun] < at) ++begun;
    while (ended < ends.last.size() && ends.last[ended] < at) ++ended;
    const float hidden =
        below * (seen - static_cast<float>(begun)) + above * static_cast<float>(ended);
    const float distance = glm::distance(sum_below / below, (sum - sum_below) / above);
    const float saving =
        hidden + compactness * (seen + least_seen) * distance * 4 * below * above / count;
    if (saving <= leaf.saving) continue;
    leaf.saving = saving;
    leaf.split = {static_cast<std::uint32_t>(axis), at};
  }
}

/// Takes a split that cuts off a slab without eyes, if there is one.
bool try_trimming(Leaf& leaf, const CellBox& box) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto [first, last] =
        std::ranges::minmax(leaf.eyes, {}, [&](const Eye& eye) { return eye.place[axis]; });
    const float room = (last.place[axis] - first.place[axis]) / 8 + 1e-3F;
    const float slab = empty_slab * (box.high[axis] - box.low[axis]);
    for (const float at : {first.place[axis] - room, last.place[axis] + room}) {
      const bool low = at < first.place[axis];
      if ((low ? at - box.low[axis] : box.high[axis] - at) < slab) continue;
      leaf.split = {static_cast<std::uint32_t>(axis), at};
      leaf.saving = endless;
      return true;
    }
  }
  return false;
}

/// What lies on one side of the leaf's split: −1 is the low one.
Leaf side_of(const Leaf& leaf, float side, float margin) {
  const auto axis = static_cast<int>(leaf.split.axis);
  Leaf part;
  for (const Eye& eye : leaf.eyes) {
    if ((eye.place[axis] < leaf.split.at) == (side < 0)) part.eyes.push_back(eye);
  }
  for (Glimpse glimpse : leaf.glimpses) {
    auto& [from, to] = glimpse.stretch;
    const float a = side * (from[axis] - leaf.split.at) + margin;
    const float b = side * (to[axis] - leaf.split.at) + margin;
    if (a < 0 && b < 0) continue;
    if (a < 0 || b < 0) (a < 0 ? from : to) = from + (to - from) * (a / (a - b));
    part.glimpses.push_back(glimpse);
  }
  return part;
}

class Chooser {
 public:
  Chooser(const World& world, const Tracer& tracer, const ExpectedEyes& eyes)
      : world_(world), tracer_(tracer), eyes_(eyes), leaves_(layout::region_count) {}

  void sample_eyes(std::size_t count) {
    Dice dice(0, 0);
    for (std::size_t i = 0; i < count; ++i) add_eye(eyes_.any(dice));
    for (const ExpectedEyes::Listed& eye : eyes_.listed()) add_eye({eye.place, 1});
    for (std::uint32_t region = 0; region < layout::region_count; ++region) {
      const bool wanted = eyes_.listed().empty()
                              ? (region == layout::inner_region) == eyes_.enter_box()
                              : !leaves_[region].eyes.empty();
      plan_.nodes.push_back({region, whole_region(region), wanted});
    }
  }

  void sample_sights(double rays, const std::function<void(double)>& advance) {
    const std::size_t count = std::min<std::size_t>(
        world_.triangle_count(),
        static_cast<std::size_t>(std::min<double>(2 * std::sqrt(rays), most_triangles)));
    rays = std::min(rays, most_rays);
    std::vector<std::array<std::vector<Glimpse>, layout::region_count>> found(count);
    for_each_index(count, 1, [&](std::size_t i) {
      Dice dice(1, i);
      const auto triangle = static_cast<std::uint32_t>(
          (i * world_.triangle_count() + dice.below(world_.triangle_count())) / count);
      for (double cast = 0; cast < rays; cast += static_cast<double>(count)) {
        const std::optional<Sight> sight = sight_from(triangle, dice);
        for (std::uint32_t region = 0; sight && region < layout::region_count; ++region) {
          if (!plan_.nodes[region].wanted) continue;
          if (const auto stretch = stretch_in(*sight, world_.space, region, whole_region(region))) {
            found[i][region].push_back({*stretch, static_cast<std::uint32_t>(i)});
          }
        }
      }
      advance(1 / static_cast<double>(count));
    });
    least_seen_ = static_cast<float>(count) / 64;
    for (auto& by_region : found) {
      for (std::uint32_t region = 0; region < layout::region_count; ++region) {
        std::vector<Glimpse>& all = leaves_[region].glimpses;
        all.insert(all.end(), by_region[region].begin(), by_region[region].end());
      }
      by_region = {};
    }
  }

  CellPlan split_into(std::size_t cell_count) {
    for (std::size_t node = 0; node < layout::region_count; ++node) consider(node);
    std::size_t cells = plan_.cell_count(0);
    while (!best_.empty() && plan_.splits.size() < 4 * cell_count + 64) {
      const auto [saving, node] = best_.top();
      if (saving != endless && ++cells > cell_count) break;
      best_.pop();
      split(node);
    }
    return std::move(plan_);
  }

 private:
  void add_eye(const glm::vec4& eye) {
    const std::uint32_t region = layout::region_of(world_.space.to_box(eye));
    const layout::BoxPoint<float> place = layout::in_region(world_.space.to_box(eye), region);
    const glm::vec4 apart = region == layout::inner_region
                                ? glm::vec4(glm::vec3(eye), 0)
                                : glm::vec4(glm::vec3(eye), eye.w) / glm::length(glm::vec3(eye));
    leaves_[region].eyes.push_back({glm::vec3(place[0], place[1], place[2]) / place[3], apart});
  }

  std::optional<Sight> sight_from(std::uint32_t triangle, Dice& dice) const {
    const glm::vec3 point = world_.point_on(triangle, dice);
    const glm::vec4 eye = eyes_.any(dice);
    const glm::vec3 towards = glm::normalize(glm::vec3(eye) - eye.w * point);
    if (!world_.faces(triangle, towards)) return std::nullopt;
    return tracer_.sight_from(triangle, point, towards, eyes_.enter_box());
  }

  float margin_of(std::size_t node, int axis) const {
    const bool inner = plan_.nodes[node].region == layout::inner_region;
    return inner ? inner_margin * world_.space.per_half[axis] : 0;
  }

  void consider(std::size_t node) {
    Leaf& leaf = leaves_[node];
    if (!plan_.nodes[node].wanted) return;
    if (eyes_.listed().empty() || !try_trimming(leaf, plan_.nodes[node].box)) {
      for (int axis = 0; axis < 3; ++axis) try_axis(leaf, axis, margin_of(node, axis), least_seen_);
    }
    if (leaf.saving > 0) best_.emplace(leaf.saving, node);
  }

  void split(std::size_t node) {
    const Leaf leaf = std::move(leaves_[node]);
    const auto axis = static_cast<int>(leaf.split.axis);
    plan_.nodes[node].split = static_cast<std::uint32_t>(plan_.splits.size());
    plan_.splits.push_back(leaf.split);
    for (const float side : {-1.0F, 1.0F}) {
      leaves_.push_back(side_of(leaf, side, margin_of(node, axis)));
      CellPlan::Node part{plan_.nodes[node].region, plan_.nodes[node].box,
                          !leaves_.back().eyes.empty()};
      (side < 0 ? part.box.high : part.box.low)[axis] = leaf.split.at;
      plan_.nodes.push_back(part);
      consider(plan_.nodes.size() - 1);
    }
  }

  const World& world_;
  const Tracer& tracer_;
  const ExpectedEyes& eyes_;
  CellPlan plan_;
  std::vector<Leaf> leaves_;  ///< By node.
  std::priority_queue<std::pair<float, std::size_t>> best_;
  float least_seen_ = 0;  ///< So that even a cell from which nothing was seen is split in the end.
};

}  // namespace

CellPlan choose_cells(const World& world, const Tracer& tracer, const ExpectedEyes& eyes,
                      std::size_t cell_count, double rays,
                      const std::function<void(double)>& advance) {
  Chooser chooser(world, tracer, eyes);
  chooser.sample_eyes(eyes_per_cell * (cell_count + 1));
  chooser.sample_sights(rays, advance);
  return chooser.split_into(cell_count);
}

}  // namespace backcull::visibility
