// The two ways to walk a mesh's hierarchy: straight to ranges, or into a sink.
#pragma once

#include "view/local_view.hpp"

#include <backcull/cull.hpp>

namespace backcull {

struct Apart;

/// One instance under one view: everything that a walk reads.
struct CullContext {
  const detail::ViewState& view;
  const Placed& placed;
  const Matrix4& world_from_object;
  const LocalView& local;
  Counters* counters;  ///< May be null.
  /// Set if `view` is a union whose members are culled apart. `local` is then not read.
  const Apart* apart = nullptr;
  /// The triangles to cull and count, which are those of whole groups.
  Range window{0, ~0U};

  const Mesh& mesh() const { return *placed.mesh; }
};

struct GroupResult {
  explicit GroupResult(layout::Node node) : group(node) {}

  layout::Node group;
  alignas(64) ClusterBits kept;
  // A sink gets these too, as subsets of `kept`, which then has no bits past the last cluster.
  ClusterBits mixed;       ///< Neither all back nor all front.
  ClusterBits straddling;  ///< Not wholly inside every plane.
};

/// The tests that a node has not passed yet.
struct Pending {
  std::uint32_t planes;  ///< A bit for each of LocalView::planes.
  bool facing;
  std::uint32_t node;  ///< Its index for LocalView::seen.
};

/// The verdicts on a node's children, with a bit for each.
struct Children {
  std::uint32_t outside;
  std::uint32_t back;
  std::uint32_t unseen;
  std::uint32_t alive;  ///< None of those three.
  std::uint32_t mixed;  ///< Not known to be all front.
  std::uint32_t straddling_any;
  std::uint32_t first_child;  ///< Its Pending::node. Only an inner node has it.
  std::array<std::uint32_t, detail::ViewState::max_planes> straddling;  ///< Per pending plane.

  Pending pending_in(std::uint32_t child, Pending parent) const {
    Pending next{0, (mixed >> child & 1) != 0, first_child + child};
    while (parent.planes != 0) {
      const std::uint32_t p = pop_bit(parent.planes);
      next.planes |= (straddling[p] >> child & 1) << p;
    }
    return next;
  }
};

/// The steps of the fast path's walk, for code that is not a kernel.
void test_inner(layout::Node node, const LocalView& view, Pending pending, Children& children);
void test_group(const LocalView& view, Pending pending, GroupResult& result);

/// Calls `visit(first, end)` for each run of set bits.
template <class Visit>
void for_each_run(std::uint32_t bits, const Visit& visit) {
  for (std::uint64_t edges = bits ^ (std::uint64_t{bits} << 1); edges != 0; edges &= edges - 1) {
    const auto first = static_cast<std::uint32_t>(std::countr_zero(edges));
    edges &= edges - 1;
    visit(first, static_cast<std::uint32_t>(std::countr_zero(edges)));
  }
}

/// Calls `visit(range)` for each run of the clusters that `bits` selects in one block.
template <class Visit>
void for_each_range(layout::Node group, std::uint32_t block, std::uint32_t bits,
                    const Visit& visit) {
  for_each_run(bits, [&](std::uint32_t first, std::uint32_t end) {
    const std::uint32_t start = group.cluster_start(block * layout::block_width + first);
    visit(Range{start, group.cluster_start(block * layout::block_width + end) - start});
  });
}

/// Receives what the cluster stage keeps, in ascending order.
class ClusterSink {
 public:
  /// Triangles that passed every test above the level of groups.
  virtual void accept(Range range) = 0;
  virtual void accept(const GroupResult& result) = 0;

 protected:
  ~ClusterSink() = default;
};

/// Runs every cluster test of the view. Adds to all counters but those of the per-triangle stage;
/// triangles_kept gains all that the sink is given.
void walk_to_sink(const CullContext& context, ClusterSink& sink);

/// Takes the place of that walk for Pose::mesh(). The call is virtual so that a program without
/// poses links none of their code.
class BACKCULL_PRIVATE detail::PosedBounds {
 public:
  virtual void walk(const CullContext& context, ClusterSink& sink) const = 0;

 protected:
  ~PosedBounds() = default;
};

/// Ranges beyond the worst case that walk_to_ranges() may scribble on.
inline constexpr std::size_t spare_ranges = 9;

/// The fast path: planes and facing only, and no pose, into room for max_ranges(mesh). Returns the
/// count.
std::size_t walk_to_ranges(const Mesh& mesh, const LocalView& view, Range* ranges);

}  // namespace backcull
