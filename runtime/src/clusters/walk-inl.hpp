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

#include "clusters/bounds_kernel-inl.hpp"
#include "clusters/walk.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

/// The tests that a node has not passed yet.
struct Pending {
  std::uint32_t planes;  ///< A bit for each of LocalView::planes.
  bool facing;
  std::uint32_t node;  ///< Its index for LocalView::seen.
};

template <class Output>
class Walk {
 public:
  HWY_INLINE Walk(const LocalView& view, Output& output) : view_(view), output_(output) {}

  HWY_INLINE void run(const Mesh& mesh) {
    visit(layout::root(mesh), {first_bits(view_.plane_count), view_.backface, 0});
  }

 private:
  /// A bit per child.
  struct Children {
    std::uint32_t alive;
    std::uint32_t mixed;  ///< Neither all back nor all front.
    std::uint32_t straddling_any;
    std::array<std::uint32_t, detail::ViewState::max_planes> straddling;  ///< Per pending plane.
  };

  HWY_INLINE void visit(layout::Node node, Pending pending) {
    if (!node.is_group()) return visit_inner(node, pending);
    if constexpr (!Output::detailed) {
      if (pending.planes == 0 && pending.facing && !view_.seen) return visit_group_in_view(node);
    }
    visit_group(node, pending);
  }

  /// The commonest case, in one loop. Few blocks are all back, so it does not stop to skip them.
  HWY_NOINLINE HWY_FLATTEN void visit_group_in_view(layout::Node group) {
    Probes probes;
    const std::uint32_t back = test_child_facing(group, view_, &probes).rejected;
    const std::size_t stride = group.header().cluster_stride;
    const std::int16_t* words = group.cluster_field(layout::cluster::plane);
    output_.group(group, [&](std::uint32_t b) HWY_ATTR {
      return ~test_clusters<4>(words, stride, b, probes).rejected & ((back >> b & 1) - 1);
    });
  }

  HWY_INLINE void test_children(layout::Node node, Pending pending, Probes* probes,
                                std::uint32_t seen, Children& children) {
    Verdict facing{.passed = ~0U};
    if (pending.facing) facing = test_child_facing(node, view_, probes);
    std::uint32_t outside = 0;
    children.straddling_any = 0;
    for (std::uint32_t planes = pending.planes; planes != 0;) {
      const std::uint32_t p = pop_bit(planes);
      const Verdict boxes = test_child_boxes(node, view_.planes[p], nullptr);
      outside |= boxes.rejected;
      children.straddling_any |= children.straddling[p] = ~boxes.passed;
    }
    children.alive = first_bits(node.child_count()) & seen & ~(outside | facing.rejected);
    if constexpr (Output::detailed) {
      children.alive = output_.filter_children(node, outside, facing.rejected, ~seen);
    }
    children.mixed = children.alive & ~facing.passed;
  }

  HWY_NOINLINE HWY_FLATTEN void visit_inner(layout::Node node, Pending pending) {
    Children children;
    const std::uint32_t count = node.child_count();
    const SeenBits& seen = view_.seen;
    test_children(node, pending, nullptr, seen ? seen.among_children(pending.node, count) : ~0U,
                  children);
    std::uint32_t descend =
        children.alive & (seen ? ~0U : children.mixed | children.straddling_any);
    const std::uint32_t first_child = seen ? seen.nodes[pending.node].first_child : 0;
    if constexpr (Output::detailed) {
      if (output_.keeps_descending()) descend = children.alive;
    }

    // Children that were decided here go out in runs, so visit only where a run starts.
    const std::uint32_t* starts = node.child_starts();
    const std::uint32_t changes = children.alive ^ (children.alive << 1);
    std::uint32_t events = (descend | descend << 1 | changes | 1) & first_bits(count);
    while (events != 0) {
      const std::uint32_t i = pop_bit(events);
      if ((descend >> i & 1) == 0) {
        const auto end = std::countr_zero(events | 1U << count);
        output_.span(starts[i], starts[end], (children.alive >> i & 1) != 0);
        continue;
      }
      Pending next{0, (children.mixed >> i & 1) != 0, first_child + i};
      for (std::uint32_t planes = pending.planes; planes != 0;) {
        const std::uint32_t p = pop_bit(planes);
        next.planes |= (children.straddling[p] >> i & 1) << p;
      }
      visit(node.child(i), next);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void visit_group(layout::Node group, Pending pending) {
    Probes probes;
    Children blocks;
    ClusterBits seen;
    const bool has_seen = static_cast<bool>(view_.seen);
    test_children(group, pending, &probes, has_seen ? view_.seen.of_group(pending.node, seen) : ~0U,
                  blocks);

    GroupResult result(group);
    spread(blocks.alive, result.kept);
    [[maybe_unused]] ClusterBits back;
    if constexpr (Output::detailed) back = result.mixed = result.straddling = {};

    const std::size_t stride = group.header().cluster_stride;
    const std::int16_t* plane_words = group.cluster_field(layout::cluster::plane);
    for (std::uint32_t todo = blocks.mixed; todo != 0;) {
      const std::uint32_t b = pop_bit(todo);
      const Verdict clusters = test_clusters<4>(plane_words, stride, b, probes);
      result.kept[b] &= ~clusters.rejected;
      if constexpr (Output::detailed) {
        back[b] = clusters.rejected;
        result.mixed[b] = ~clusters.passed;
      }
    }

    [[maybe_unused]] ClusterBits outside;
    if constexpr (Output::detailed) outside = {};
    const std::int16_t* box_words = group.cluster_field(layout::cluster::box);
    for (std::uint32_t planes = pending.planes; planes != 0;) {
      // Four planes share one loop over the blocks, since the end of each loop is a wrong guess.
      std::array<Probes, 4> batch;
      std::uint64_t todo = 0;
      for (std::uint32_t i = 0; i < batch.size() && planes != 0; ++i) {
        const std::uint32_t p = pop_bit(planes);
        todo |= std::uint64_t{blocks.alive & blocks.straddling[p]} << (i * layout::node_width);
        test_child_boxes(group, view_.planes[p], &batch[i]);
      }
      for (; todo != 0; todo &= todo - 1) {
        const auto bit = static_cast<std::uint32_t>(std::countr_zero(todo));
        const std::uint32_t b = bit % layout::node_width;
        const Verdict clusters =
            test_clusters<3>(box_words, stride, b, batch[bit / layout::node_width]);
        result.kept[b] &= ~clusters.rejected;
        if constexpr (Output::detailed) {
          outside[b] |= clusters.rejected;
          result.straddling[b] |= ~clusters.passed;
        }
      }
    }

    if constexpr (Output::detailed) {
      const std::uint32_t tested = blocks.alive & (blocks.mixed | blocks.straddling_any);
      output_.filter_clusters(result, tested, outside, back, has_seen ? &seen : nullptr);
    } else if (has_seen) {
      for (std::uint32_t b = 0; b < layout::node_width; ++b) result.kept[b] &= seen[b];
    }
    output_.group(result);
  }

  /// Turns each bit into a word of all ones or all zeros.
  static HWY_INLINE void spread(std::uint32_t bits, ClusterBits& words) {
    const hn::RebindToUnsigned<Floats> d;
    HWY_ALIGN static constexpr std::uint32_t bit[layout::node_width] = {
        0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
        0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
    for (std::size_t i = 0; i < layout::node_width; i += hn::MaxLanes(d)) {
      const auto set = hn::TestBit(hn::Set(d, bits), hn::Load(d, bit + i));
      hn::StoreU(hn::VecFromMask(d, set), d, words.data() + i);
    }
  }

  const LocalView& view_;
  Output& output_;
};

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
