// The walk down a scene's hierarchy, and on into each instance that is in view.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/scene_cull.cpp"
#include <hwy/foreach_target.h>

#include "clusters/bounds_kernel-inl.hpp"
#include "cull_instance.hpp"
#include "occlusion/screen_view.hpp"
#include "output/scene_writer.hpp"
#include "scene/scene_state.hpp"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

/// walk_to_ranges(), without choosing the instruction set again.
std::size_t walk_to_ranges_kernel(const Mesh& mesh, const LocalView& view, Range* ranges);

namespace {

/// An infinite box gives NaN or infinities, and so is neither rejected nor passed.
HWY_INLINE Verdict test_scene_boxes(const SceneNode& node, std::uint32_t present,
                                    const Plane& plane) {
  const hn::CappedTag<double, SceneNode::width> d;
  // The boxes allow for the rounding of their own terms; this allows for that of the constant.
  const auto constant = hn::Set(d, plane[3] + 0x1p-48 * std::abs(plane[3]));
  Verdict verdict;
  for (std::uint32_t first = 0; present >> first != 0; first += lanes_of(d)) {
    auto most = constant;
    auto least = constant;
    for (std::size_t k = 0; k < 3; ++k) {
      const auto a = hn::Mul(hn::Set(d, plane[k]), hn::Load(d, &node.low[k][first]));
      const auto b = hn::Mul(hn::Set(d, plane[k]), hn::Load(d, &node.high[k][first]));
      most = hn::Add(most, hn::Max(a, b));
      least = hn::Add(least, hn::Min(a, b));
    }
    verdict.rejected |= bits_of(d, hn::Lt(most, hn::Zero(d))) << first;
    verdict.passed |= bits_of(d, hn::Ge(least, hn::Zero(d))) << first;
  }
  return verdict;
}

class SceneWalk {
 public:
  SceneWalk(const Scene::State& scene, const detail::ViewState& view, ScenePart part,
            SceneWriter& writer)
      : scene_(scene),
        view_(view),
        part_(part),
        writer_(writer),
        counters_(writer.counters()),
        plain_(counters_ == nullptr && is_plain(view.options)),
        screen_(asks_for_screen_tests(view.options)),
        pvs_(view.options.tests.pvs && !scene.models.empty()),
        cells_(scene.models, view) {
    // Parts take turns at subtrees, small enough that any region in view is shared evenly.
    while (part.count > 1 && split_level_ + 1 < scene.levels.size() &&
           scene.levels[split_level_ + 1].child_count >= 256 * std::size_t{part.count}) {
      ++split_level_;
    }
  }

  void visit(std::size_t level, std::size_t index, std::uint32_t pending) {
    const SceneNode& node = scene_.levels[level].nodes[index];
    const std::size_t first_child = index * SceneNode::width;
    const std::uint32_t present = children_of(level, first_child);
    std::uint32_t alive = view_.empty ? 0 : present;
    std::array<std::uint32_t, detail::ViewState::max_planes> straddling;
    std::uint32_t cutting = 0;
    for (std::uint32_t planes = pending; planes != 0;) {
      const std::uint32_t p = pop_bit(planes);
      const Verdict verdict = test_scene_boxes(node, present, view_.planes[p]);
      alive &= ~verdict.rejected;
      straddling[p] = present & ~verdict.passed;
      cutting |= static_cast<std::uint32_t>(straddling[p] != 0) << p;
    }
    if (counters_ != nullptr) {
      counters_->nodes_visited += std::popcount(present);
      counters_->rejected_by_frustum += triangles_below(level, first_child, present & ~alive);
    }
    if (screen_ && alive != 0) {
      const ScreenVerdict verdict = test_scene_children(view_, node, alive);
      alive &= ~(verdict.small | verdict.hidden);
      if (counters_ != nullptr) {
        counters_->rejected_by_size += triangles_below(level, first_child, verdict.small);
        counters_->rejected_by_occlusion += triangles_below(level, first_child, verdict.hidden);
      }
    }
    const auto planes_of = [&](std::uint32_t i) {
      std::uint32_t bits = 0;
      for (std::uint32_t planes = cutting; planes != 0;) {
        const std::uint32_t p = pop_bit(planes);
        bits |= (straddling[p] >> i & 1) << p;
      }
      return bits;
    };
    if (level == 0) return cull_slots(&scene_.slots.data()[first_child], alive, planes_of);
    while (alive != 0) {
      const std::uint32_t i = pop_bit(alive);
      visit(level - 1, first_child + i, planes_of(i));
    }
  }

 private:
  /// A bit for each child that exists and, at the split level, belongs to this part.
  HWY_INLINE std::uint32_t children_of(std::size_t level, std::size_t first_child) const {
    const auto count = static_cast<std::uint32_t>(
        std::min<std::size_t>(scene_.levels[level].child_count - first_child, SceneNode::width));
    if (part_.count == 1 || level != split_level_) return first_bits(count);
    std::uint32_t bits = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      bits |= static_cast<std::uint32_t>((first_child + i) % part_.count == part_.index) << i;
    }
    return bits;
  }

  /// Every part sees the levels above the split, so only the first counts what goes there.
  std::uint64_t triangles_below(std::size_t level, std::size_t first_child,
                                std::uint32_t bits) const {
    if (level > split_level_ && part_.index != 0) return 0;
    const auto before = [&](std::size_t child) {
      return scene_
          .triangles_before[std::min(child << (level * SceneNode::shift), scene_.slots.size())];
    };
    std::uint64_t sum = 0;
    while (bits != 0) {
      const std::size_t child = first_child + pop_bit(bits);
      sum += before(child + 1) - before(child);
    }
    return sum;
  }

  /// Carrying the view into an instance's space is a long chain of dependent steps. Done for all of
  /// them first, the chains overlap, and the meshes have time to arrive from memory.
  template <class PlanesOf>
  HWY_INLINE void cull_slots(const Scene::State::Slot* slots, std::uint32_t alive,
                             const PlanesOf& planes_of) {
    std::array<LocalView, SceneNode::width> locals;
    if (pvs_) alive = keep_seen(slots, alive, locals.data());
    for (std::uint32_t left = alive; left != 0;) {
      const std::uint32_t i = pop_bit(left);
      hwy::Prefetch(layout::root(*slots[i].placed.mesh).bytes());
      if (!localise(view_, slots[i].placed, planes_of(i), locals[i], counters_)) alive ^= 1U << i;
    }
    while (alive != 0) {
      const std::uint32_t i = pop_bit(alive);
      cull_slot(slots[i], locals[i]);
    }
  }

  HWY_NOINLINE std::uint32_t keep_seen(const Scene::State::Slot* slots, std::uint32_t alive,
                                       LocalView* locals) {
    for (std::uint32_t left = alive; left != 0;) {
      const std::uint32_t i = pop_bit(left);
      locals[i].seen = cells_.seen_bits_of(slots[i].instance);
      if (!is_seen(*slots[i].placed.mesh, locals[i], counters_)) alive ^= 1U << i;
    }
    return alive;
  }

  HWY_INLINE void cull_slot(const Scene::State::Slot& slot, const LocalView& local) {
    const Placed& placed = slot.placed;
    const std::span<Range> room = writer_.room();
    CullResult result;
    if (plain_ && !placed.posed && room.size() >= max_cluster_ranges(*placed.mesh)) {
      result.count = walk_to_ranges_kernel(*placed.mesh, local, room.data());
    } else {
      const Matrix4& world_from_object = scene_.placements[slot.instance].world_from_object;
      result = cull_in_full({view_, placed, world_from_object, local, counters_}, room);
    }
    result.mirrored = placed.mirrored;
    writer_.add(slot.instance, result);
  }

  const Scene::State& scene_;
  const detail::ViewState& view_;
  ScenePart part_;
  SceneWriter& writer_;
  Counters* counters_;
  bool plain_;
  bool screen_;
  bool pvs_;
  CellCache cells_;
  std::size_t split_level_ = 0;
};

}  // namespace

void cull_scene_kernel(const Scene::State& scene, const detail::ViewState& view, ScenePart part,
                       SceneWriter& writer) {
  SceneWalk(scene, view, part, writer)
      .visit(scene.levels.size() - 1, 0, first_bits(view.plane_count));
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(cull_scene_kernel);

SceneResult Scene::cull(const View& view, const SceneOutput& output,
                        ScenePart part) const noexcept {
  if (part.index >= part.count) return {.incomplete = true};
  SceneWriter writer(output);
  HWY_DYNAMIC_DISPATCH(cull_scene_kernel)(*state_, view.state(), part, writer);
  return writer.result();
}

}  // namespace backcull
#endif
