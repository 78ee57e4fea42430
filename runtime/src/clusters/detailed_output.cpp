#include "clusters/detailed_output.hpp"

#include "mesh.hpp"

#include <algorithm>
#include <bit>

namespace backcull {
namespace {

BACKCULL_NEVER_INLINE std::uint64_t triangles_in_children(layout::Node node, std::uint32_t bits) {
  std::uint64_t sum = 0;
  while (bits != 0) sum += node.child_range(pop_bit(bits)).triangle_count;
  return sum;
}

std::uint64_t triangles_in_clusters(layout::Node group, std::uint32_t block, std::uint32_t bits) {
  std::uint64_t sum = 0;
  for_each_range(group, block, bits, [&](Range range) { sum += range.triangle_count; });
  return sum;
}

}  // namespace

DetailedOutput::DetailedOutput(const CullContext& context, ClusterSink& sink)
    : sink_(sink),
      counters_(context.counters),
      triangle_count_(context.mesh().triangle_count),
      first_(context.window.first_triangle),
      end_(first_ + context.window.triangle_count) {
  if (asks_for_screen_tests(context.view.options) && context.placed.cullable) {
    screen_ = ScreenView::make(context.view, context.placed.world_from_mesh, context.placed.reach);
  }
  if (screen_ && screen_->depths != nullptr && has_exact_geometry(context.mesh())) {
    triangles_.emplace(context.mesh(), *screen_);
    // The per-triangle stages need whole groups, and clear hidden triangles themselves.
    trims_ = !context.view.options.tests.masks && !context.view.options.tests.exact;
  }
}

std::uint32_t DetailedOutput::filter_children(layout::Node node, const Children& children) {
  std::uint32_t alive = children.alive;
  // Each child counts in the window that it starts in.
  std::uint32_t counted = first_bits(node.child_count());
  const Range all = node.range();
  if (all.first_triangle < first_ || all.first_triangle + all.triangle_count > end_) {
    const std::uint32_t* starts = node.child_starts();
    for (std::uint32_t left = counted; left != 0;) {
      const std::uint32_t i = pop_bit(left);
      if (starts[i + 1] <= first_ || starts[i] >= end_) alive &= ~(1U << i);
      if (starts[i] < first_ || starts[i] >= end_) counted &= ~(1U << i);
    }
  }
  const ScreenVerdict screen = screen_ ? screen_->test_children(node, alive) : ScreenVerdict{};
  if (counters_ != nullptr) {
    counters_->nodes_visited += std::popcount(counted);
    const auto count = [&](std::uint64_t& counter, std::uint32_t bits) {
      counter += triangles_in_children(node, counted & bits);
      counted &= ~bits;
    };
    count(counters_->rejected_by_frustum, children.outside);
    count(counters_->rejected_by_backface, children.back);
    count(counters_->rejected_by_pvs, children.unseen);
    count(counters_->rejected_by_size, screen.small);
    count(counters_->rejected_by_occlusion, screen.hidden);
  }
  return alive & ~(screen.small | screen.hidden);
}

void DetailedOutput::filter_clusters(GroupResult& result, std::uint32_t tested,
                                     const ClusterBits& outside, const ClusterBits& back,
                                     const ClusterBits* seen) {
  const layout::Node group = result.group;
  const std::uint32_t last = group.child_count() - 1;
  result.kept[last] &= first_bits(group.cluster_count() - last * layout::block_width);
  for (std::uint32_t b = 0; seen != nullptr && b <= last; ++b) {
    if (counters_ != nullptr) {
      counters_->rejected_by_pvs += triangles_in_clusters(group, b, result.kept[b] & ~(*seen)[b]);
    }
    result.kept[b] &= (*seen)[b];
  }
  if (screen_ && screen_->depths != nullptr) {
    for (std::uint32_t b = 0; b <= last; ++b) {
      if (result.kept[b] == 0) continue;
      const std::uint32_t hidden = hidden_clusters(group, b, result.kept[b]);
      result.kept[b] &= ~hidden;
      tested |= 1U << b;
      if (counters_ == nullptr) continue;
      counters_->rejected_by_occlusion += triangles_in_clusters(group, b, hidden);
    }
  }
  for (std::uint32_t b = 0; b < layout::node_width; ++b) {
    result.mixed[b] &= result.kept[b];
    result.straddling[b] &= result.kept[b];
  }
  if (counters_ == nullptr) return;
  for (std::uint32_t b = 0; b <= last; ++b) {
    const std::uint32_t count =
        b < last ? layout::block_width : group.cluster_count() - b * layout::block_width;
    counters_->clusters_tested += (tested >> b & 1) * count;
    counters_->rejected_by_frustum += triangles_in_clusters(group, b, outside[b]);
    counters_->rejected_by_backface += triangles_in_clusters(group, b, back[b] & ~outside[b]);
    counters_->triangles_kept += triangles_in_clusters(group, b, result.kept[b]);
  }
}

std::uint32_t DetailedOutput::hidden_clusters(layout::Node group, std::uint32_t block,
                                              std::uint32_t bits) {
  auto [small, hidden] = screen_->test_clusters(group, block, bits);
  large_[block] = bits & ~(small | hidden);
  for (std::uint32_t todo = triangles_ ? large_[block] : 0; todo != 0;) {
    const std::uint32_t i = pop_bit(todo);
    const std::uint32_t first = group.cluster_start(block * layout::block_width + i);
    const std::uint32_t end = group.cluster_start(block * layout::block_width + i + 1);
    hidden |= std::uint32_t{triangles_->skip_hidden(first, end) == end} << i;
  }
  return hidden;
}

void DetailedOutput::accept_trimmed(const GroupResult& result) {
  const layout::Node group = result.group;
  // Whether a run surely stops at this neighbour, which may be in another group or not exist.
  const auto is_gap = [&](std::uint32_t cluster, std::uint32_t border) {
    if (cluster >= group.cluster_count()) return border == 0 || border == triangle_count_;
    return (result.kept[cluster / layout::block_width] >> cluster % layout::block_width & 1) == 0;
  };
  for (std::uint32_t b = 0; b < group.child_count(); ++b) {
    const std::uint32_t base = b * layout::block_width;
    for_each_run(result.kept[b], [&](std::uint32_t from, std::uint32_t to) {
      std::uint32_t first = group.cluster_start(base + from);
      std::uint32_t end = group.cluster_start(base + to);
      const std::uint32_t count = end - first;

      if ((large_[b] >> from & 1) != 0 && is_gap(base + from - 1, first)) {
        first = triangles_->skip_hidden(first, end);
      }
      if ((large_[b] >> (to - 1) & 1) != 0 && is_gap(base + to, end)) {
        end = triangles_->skip_hidden_backwards(first, end);
      }
      if (counters_ != nullptr) {
        counters_->rejected_by_occlusion += count - (end - first);
        counters_->triangles_kept -= count - (end - first);
      }
      sink_.accept(Range{first, end - first});
    });
  }
}

void DetailedOutput::span(std::uint32_t first, std::uint32_t end, bool kept) {
  if (!kept) return;
  first = std::max(first, first_);
  end = std::min(end, end_);
  if (counters_ != nullptr) counters_->triangles_kept += end - first;
  sink_.accept(Range{first, end - first});
}

}  // namespace backcull
