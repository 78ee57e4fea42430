// The tests of one node that all walks share.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clusters/node_kernel.cpp"
#include <hwy/foreach_target.h>

#include "clusters/walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if !BACKCULL_CAN_BORROW_FROM(HWY_AVX3)

HWY_FLATTEN void test_inner_kernel(layout::Node node, const LocalView& view, Pending pending,
                                   Children& children) {
  Verdict facing{.rejected = pending.facing ? ~0U : 0, .passed = pending.facing ? 0 : ~0U};
  BACKCULL_DO_NOT_UNROLL
  for (auto eyes = pending.facing ? 1 + std::uint32_t{view.has_second_eye} : 0; eyes > 0; --eyes) {
    const Verdict own =
        test_child_facing(node, eyes == 1 ? view.eye : view.second_eye, view.margin);
    facing = {facing.rejected & own.rejected, facing.passed | own.passed};
  }
  const SeenBits& seen = view.seen;
  children.first_child = seen ? seen.nodes[pending.node].first_child : 0;
  test_children(node, view, pending, facing,
                seen ? seen.among_children(pending.node, node.child_count()) : ~0U, children);
}

HWY_FLATTEN void test_group_kernel(const LocalView& view, Pending pending, GroupResult& result) {
  NoFilter none;
  test_blocks(view, pending, result, none);
}

BACKCULL_OPTIONAL_KERNEL HWY_FLATTEN void test_two_eyes_kernel(const LocalView& view,
                                                               GroupResult& result) {
  TwoEyes eyes(result.group);
  BACKCULL_DO_NOT_UNROLL
  for (std::size_t i = 0; i < 2; ++i) eyes.prepare(view, i);
  const std::uint32_t count = result.group.child_count();
  BACKCULL_DO_NOT_UNROLL
  for (std::uint32_t b = 0; b < count; ++b) result.kept[b] &= eyes.kept_in(b);
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(test_inner_kernel);
HWY_EXPORT(test_group_kernel);

void test_inner(layout::Node node, const LocalView& view, Pending pending, Children& children) {
  HWY_DYNAMIC_DISPATCH(test_inner_kernel)(node, view, pending, children);
}

void test_group(const LocalView& view, Pending pending, GroupResult& result) {
  HWY_DYNAMIC_DISPATCH(test_group_kernel)(view, pending, result);
}

}  // namespace backcull
#endif
