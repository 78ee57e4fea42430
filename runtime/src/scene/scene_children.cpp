#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/scene_children.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "clusters/bounds_kernel-inl.hpp"
#include "compiler.hpp"
#include "scene/scene_children.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::test_scene_planes_kernel;
#else

/// An infinite box gives NaN or infinities, and so is neither rejected nor passed.
std::uint32_t test_scene_planes_kernel(const SceneNode& node, std::uint32_t present,
                                       const Plane* planes, std::uint32_t pending,
                                       CuttingPlanes& cutting) {
  const hn::CappedTag<double, SceneNode::width> d;
  const hn::RebindToUnsigned<decltype(d)> words;
  const hn::Rebind<std::uint32_t, decltype(d)> halves;
  std::uint32_t outside = 0;
  BACKCULL_DO_NOT_UNROLL
  for (std::uint32_t first = 0; present >> first != 0; first += lanes_of(d)) {
    auto cuts = hn::Zero(words);
    for (std::uint32_t left = pending; left != 0; left &= left - 1) {
      const Plane& plane = planes[std::countr_zero(left)];
      // The boxes allow for the rounding of their own terms; this allows for that of the constant.
      auto most = hn::Set(d, plane[3] + 0x1p-48 * std::abs(plane[3]));
      auto least = most;
      for (std::size_t k = 0; k < 3; ++k) {
        const auto a = hn::Mul(hn::Set(d, plane[k]), hn::Load(d, &node.low[k][first]));
        const auto b = hn::Mul(hn::Set(d, plane[k]), hn::Load(d, &node.high[k][first]));
        most = hn::Add(most, hn::Max(a, b));
        least = hn::Add(least, hn::Min(a, b));
      }
      outside |= bits_of(d, hn::Lt(most, hn::Zero(d))) << first;
      const auto inside = hn::RebindMask(words, hn::Ge(least, hn::Zero(d)));
      cuts = hn::Or(cuts, hn::IfThenZeroElse(inside, hn::Set(words, left & (0 - left))));
    }
    hn::StoreU(hn::TruncateTo(halves, cuts), halves, &cutting[first]);
  }
  return present & ~outside;
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(test_scene_planes_kernel);

std::uint32_t test_scene_planes(const SceneNode& node, std::uint32_t present, const Plane* planes,
                                std::uint32_t pending, CuttingPlanes& cutting) {
  return HWY_DYNAMIC_DISPATCH(test_scene_planes_kernel)(node, present, planes, pending, cutting);
}

std::uint32_t TreeShare::turns_at(const SceneNode& node) const {
  // Few nodes are full after many changes, so the first child must not always go to one part.
  const std::uint32_t first_turn = node.index * 0x9E3779B1U >> 8;
  std::uint32_t bits = 0;
  for (std::uint32_t i = 0; i < node.count; ++i) {
    bits |= static_cast<std::uint32_t>((first_turn + i) % part_.count == part_.index) << i;
  }
  return bits;
}

std::uint32_t filter_scene_children(const SceneNode& node, const TreeShare& share,
                                    const detail::ViewState& view, std::uint32_t alive,
                                    Counters* counters) {
  ScreenVerdict screen;
  if (asks_for_screen_tests(view.options)) screen = test_scene_children(view, node, alive);
  const std::uint32_t kept = alive & ~(screen.small | screen.hidden);
  if (counters == nullptr) return kept;
  const std::uint32_t present = share.children_of(node);
  counters->nodes_visited += std::popcount(present);
  for (std::uint32_t gone = share.counts(node) ? present & ~kept : 0; gone != 0;) {
    const std::uint32_t i = pop_bit(gone);
    ((screen.small >> i & 1) != 0    ? counters->rejected_by_size
     : (screen.hidden >> i & 1) != 0 ? counters->rejected_by_occlusion
                                     : counters->rejected_by_frustum) += node.triangles[i];
  }
  return kept;
}

}  // namespace backcull
#endif
