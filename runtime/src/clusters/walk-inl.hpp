// The walk down a mesh's hierarchy. What becomes of the verdicts is up to its Output, which gives:
//
//   detailed                      whether the calls marked * below are made
//   span(first, end, kept)        a run of triangles that was decided above the clusters
//   group(result)                 the verdicts on a group's clusters
//   group(node, kept_in)          the same from a function of the block; only if not detailed
// * keeps_descending()            whether to go on where no plane or facing test is left
// * filter_children(node, ...)    counts the rejected children, and may reject more
// * filter_clusters(result, ...)  the same for clusters

#if defined(BACKCULL_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKCULL_WALK_INL
#undef BACKCULL_WALK_INL
#else
#define BACKCULL_WALK_INL
#endif

#include "borrowed_kernels.hpp"
#include "clusters/bounds_kernel-inl.hpp"
#include "clusters/walk.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

// node_kernel.cpp has these, once for all walks.
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::test_group_kernel;
using N_AVX3::test_inner_kernel;
using N_AVX3::test_two_eyes_kernel;
#else
HWY_NOINLINE void test_inner_kernel(layout::Node node, const LocalView& view, Pending pending,
                                    Children& children);
HWY_NOINLINE void test_group_kernel(const LocalView& view, Pending pending, GroupResult& result);
/// Clears the clusters that face away from both of the view's eyes.
HWY_NOINLINE void test_two_eyes_kernel(const LocalView& view, GroupResult& result);
#endif

struct NoFilter {
  static constexpr bool detailed = false;
};

/// The facing test of a group for a view with two eyes. It does not test whole blocks, which would
/// add only those clusters that are within rounding of facing away.
struct TwoEyes {
  HWY_INLINE explicit TwoEyes(layout::Node node)
      : group(node),
        words(node.cluster_field(layout::cluster::plane)),
        stride(node.header().cluster_stride) {}

  /// Call it for eye 0 and eye 1.
  HWY_INLINE void prepare(const LocalView& view, std::size_t i) {
    test_child_facing(group, i == 0 ? view.eye : view.second_eye, view.margin, &probes[i]);
  }

  HWY_INLINE std::uint32_t kept_in(std::uint32_t block) const {
    return ~back_for_both(words, stride, block, probes);
  }

  layout::Node group;
  const std::int16_t* words;
  std::size_t stride;
  PairProbes probes[2];
};

/// Tests the children's boxes, and joins that with what is known of their facing and visibility.
HWY_INLINE void test_children(layout::Node node, const LocalView& view, Pending pending,
                              Verdict facing, std::uint32_t seen, Children& children) {
  std::uint32_t outside = 0;
  std::uint32_t straddling_any = 0;
  for (std::uint32_t planes = pending.planes; planes != 0;) {
    const std::uint32_t p = pop_bit(planes);
    const Verdict boxes = test_child_boxes(node, view.planes[p], nullptr);
    outside |= boxes.rejected;
    straddling_any |= children.straddling[p] = ~boxes.passed;
  }
  children.outside = outside;
  children.back = facing.rejected;
  children.unseen = ~seen;
  children.alive = first_bits(node.child_count()) & seen & ~(outside | facing.rejected);
  children.mixed = ~facing.passed;
  children.straddling_any = straddling_any;
}

/// Turns each bit into a word of all ones or all zeros.
HWY_INLINE void spread(std::uint32_t bits, ClusterBits& words) {
  const hn::RebindToUnsigned<Floats> d;
  HWY_ALIGN static constexpr std::uint32_t bit[layout::node_width] = {
      0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
      0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
  for (std::size_t i = 0; i < layout::node_width; i += hn::MaxLanes(d)) {
    const auto set = hn::TestBit(hn::Set(d, bits), hn::Load(d, bit + i));
    hn::StoreU(hn::VecFromMask(d, set), d, words.data() + i);
  }
}

/// Tests a group's blocks, and then their clusters.
template <class Filter>
HWY_INLINE void test_blocks(const LocalView& view, Pending pending, GroupResult& result,
                            [[maybe_unused]] Filter& filter) {
  const layout::Node group = result.group;
  Probes probes;
  Children blocks;
  ClusterBits seen;
  const bool has_seen = static_cast<bool>(view.seen);
  const std::uint32_t seen_blocks = has_seen ? view.seen.of_group(pending.node, seen) : ~0U;
  Verdict facing{.passed = ~0U};
  if (pending.facing && !view.has_second_eye) {
    facing = test_child_facing(group, view.eye, view.margin, &probes);
  }
  test_children(group, view, pending, facing, seen_blocks, blocks);
  if constexpr (Filter::detailed) blocks.alive = filter.filter_children(group, blocks);

  spread(blocks.alive, result.kept);
  [[maybe_unused]] ClusterBits back;
  if constexpr (Filter::detailed) back = result.mixed = result.straddling = {};

  if (HWY_UNLIKELY(view.has_second_eye) && pending.facing) test_two_eyes_kernel(view, result);
  const std::size_t stride = group.header().cluster_stride;
  const std::int16_t* plane_words = group.cluster_field(layout::cluster::plane);
  for (std::uint32_t todo = blocks.alive & blocks.mixed; todo != 0;) {
    const std::uint32_t b = pop_bit(todo);
    const Verdict clusters = test_clusters<4>(plane_words, stride, b, probes);
    result.kept[b] &= ~clusters.rejected;
    if constexpr (Filter::detailed) {
      back[b] = clusters.rejected;
      result.mixed[b] = ~clusters.passed;
    }
  }

  [[maybe_unused]] ClusterBits outside;
  if constexpr (Filter::detailed) outside = {};
  const std::int16_t* box_words = group.cluster_field(layout::cluster::box);
  for (std::uint32_t planes = pending.planes; planes != 0;) {
    // Four planes share one loop over the blocks, since the end of each loop is a wrong guess.
    std::array<Probes, 4> batch;
    std::uint64_t todo = 0;
    for (std::uint32_t i = 0; i < batch.size() && planes != 0; ++i) {
      const std::uint32_t p = pop_bit(planes);
      todo |= std::uint64_t{blocks.alive & blocks.straddling[p]} << (i * layout::node_width);
      test_child_boxes(group, view.planes[p], &batch[i]);
    }
    for (; todo != 0; todo &= todo - 1) {
      const auto bit = static_cast<std::uint32_t>(std::countr_zero(todo));
      const std::uint32_t b = bit % layout::node_width;
      const Verdict clusters =
          test_clusters<3>(box_words, stride, b, batch[bit / layout::node_width]);
      result.kept[b] &= ~clusters.rejected;
      if constexpr (Filter::detailed) {
        outside[b] |= clusters.rejected;
        result.straddling[b] |= ~clusters.passed;
      }
    }
  }

  if constexpr (Filter::detailed) {
    const std::uint32_t tested = blocks.alive & (blocks.mixed | blocks.straddling_any);
    filter.filter_clusters(result, tested, outside, back, has_seen ? &seen : nullptr);
  } else if (has_seen) {
    for (std::uint32_t b = 0; b < layout::node_width; ++b) result.kept[b] &= seen[b];
  }
}

template <class Output>
class Walk {
 public:
  HWY_INLINE Walk(const LocalView& view, Output& output) : view_(view), output_(output) {}

  HWY_INLINE void run(const Mesh& mesh) {
    visit(layout::root(mesh), {first_bits(view_.plane_count), view_.backface, 0});
  }

 private:
  HWY_INLINE void visit(layout::Node node, Pending pending) {
    if (!node.is_group()) return visit_inner(node, pending);
    if constexpr (!Output::detailed) {
      if (pending.planes == 0 && pending.facing && !view_.seen) {
        return view_.has_second_eye ? visit_group_in_both(node) : visit_group_in_view(node);
      }
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL  // It gains most here, and code is dear.
      if (pending.planes == 0 && pending.facing && !view_.has_second_eye) {
        return visit_seen_group_in_view(node, pending.node);
      }
#endif
    }
    visit_group(node, pending);
  }

  /// The commonest case, in one loop. Few blocks are all back, so it does not stop to skip them.
  HWY_NOINLINE HWY_FLATTEN void visit_group_in_view(layout::Node group) {
    Probes probes;
    const std::uint32_t back = test_child_facing(group, view_.eye, view_.margin, &probes).rejected;
    const std::size_t stride = group.header().cluster_stride;
    const std::int16_t* words = group.cluster_field(layout::cluster::plane);
    output_.group(group, [&](std::uint32_t b) HWY_ATTR {
      return ~test_clusters<4>(words, stride, b, probes).rejected & ((back >> b & 1) - 1);
    });
  }

  /// The same with baked visibility. Skipping the blocks that it hides costs more in wrong guesses.
  HWY_NOINLINE HWY_FLATTEN void visit_seen_group_in_view(layout::Node group, std::uint32_t node) {
    Probes probes;
    const std::uint32_t back = test_child_facing(group, view_.eye, view_.margin, &probes).rejected;
    const std::size_t stride = group.header().cluster_stride;
    const std::int16_t* words = group.cluster_field(layout::cluster::plane);
    const SeenBits seen = view_.seen;
    const layout::NodeClusters clusters = seen.nodes[node];
    output_.group(group, [&](std::uint32_t b) HWY_ATTR {
      return ~test_clusters<4>(words, stride, b, probes).rejected & ((back >> b & 1) - 1) &
             seen.word(clusters.first + b * layout::block_width, clusters.end);
    });
  }

  HWY_NOINLINE HWY_FLATTEN void visit_group_in_both(layout::Node group) {
#if HWY_ARCH_X86 && HWY_MAX_BYTES < 32  // Few processors have no more, and code is dear.
    visit_group(group, {0, true, 0});
#else
    TwoEyes eyes(group);
    eyes.prepare(view_, 0);
    eyes.prepare(view_, 1);
    output_.group(group, [&](std::uint32_t b) HWY_ATTR { return eyes.kept_in(b); });
#endif
  }

  HWY_NOINLINE HWY_FLATTEN void visit_inner(layout::Node node, Pending pending) {
    Children children;
    test_inner_kernel(node, view_, pending, children);
    std::uint32_t alive = children.alive;
    std::uint32_t descend = view_.seen ? ~0U : children.mixed | children.straddling_any;
    if constexpr (Output::detailed) {
      alive = output_.filter_children(node, children);
      if (output_.keeps_descending()) descend = ~0U;
    }
    descend &= alive;

    // Children that were decided here go out in runs, so visit only where a run starts.
    const std::uint32_t count = node.child_count();
    const std::uint32_t* starts = node.child_starts();
    const std::uint32_t changes = alive ^ (alive << 1);
    std::uint32_t events = (descend | descend << 1 | changes | 1) & first_bits(count);
    while (events != 0) {
      const std::uint32_t i = pop_bit(events);
      if ((descend >> i & 1) == 0) {
        const auto end = std::countr_zero(events | 1U << count);
        output_.span(starts[i], starts[end], (alive >> i & 1) != 0);
        continue;
      }
      visit(node.child(i), children.pending_in(i, pending));
    }
  }

  HWY_NOINLINE HWY_FLATTEN void visit_group(layout::Node group, Pending pending) {
    GroupResult result(group);
    if constexpr (Output::detailed) {
      test_blocks(view_, pending, result, output_);
    } else {
      test_group_kernel(view_, pending, result);
    }
    output_.group(result);
  }

  const LocalView& view_;
  Output& output_;
};

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
