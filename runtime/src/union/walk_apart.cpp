// One walk down a mesh for several views. Each is tested only where it still has something to
// decide, and their verdicts are united before any range is written.

#include "output/boundaries.hpp"
#include "output/range_writer.hpp"
#include "union/apart.hpp"
#include "union/members.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <span>

namespace backcull {
namespace {

/// Views that see one mesh. It is the most that a graphics API draws in one pass.
constexpr std::size_t most_walkers = 32;

struct Walker {
  const LocalView* view;
  Pending pending;

  bool keeps_all() const { return pending.planes == 0 && !pending.facing && !view->seen; }
};

void visit_group(layout::Node group, std::span<const Walker> walkers, Boundaries& output) {
  GroupResult all(group);
  all.kept = {};
  for (const Walker& walker : walkers) {
    GroupResult own(group);
    test_group(*walker.view, walker.pending, own);
    for (std::uint32_t b = 0; b < layout::node_width; ++b) all.kept[b] |= own.kept[b];
  }
  write_group(all, output);
}

void visit_node(layout::Node node, std::span<const Walker> walkers, Boundaries& output) {
  if (node.is_group()) return visit_group(node, walkers, output);
  std::array<Children, most_walkers> verdicts;
  for (std::size_t v = 0; v < walkers.size(); ++v) {
    test_inner(node, *walkers[v].view, walkers[v].pending, verdicts[v]);
  }
  for (std::uint32_t i = 0; i < node.child_count(); ++i) {
    std::array<Walker, most_walkers> next;
    std::size_t count = 0;
    bool decided = false;
    for (std::size_t v = 0; v < walkers.size() && !decided; ++v) {
      if ((verdicts[v].alive >> i & 1) == 0) continue;
      next[count] = {walkers[v].view, verdicts[v].pending_in(i, walkers[v].pending)};
      decided = next[count++].keeps_all();
    }
    if (decided || count == 0) {
      output.span(node.child_starts()[i], node.child_starts()[i + 1], decided);
    } else {
      visit_node(node.child(i), {next.data(), count}, output);
    }
  }
}

/// Where no plane or cell tells two views apart, one local view with two eyes stands for both.
bool absorb(LocalView& first, const LocalView& second) {
  const auto has_only_an_eye = [](const LocalView& view) {
    return view.plane_count == 0 && view.backface && !view.has_second_eye && !view.seen;
  };
  if (!has_only_an_eye(first) || !has_only_an_eye(second)) return false;
  first.has_second_eye = true;
  first.second_eye = second.eye;
  first.margin = std::max(first.margin, second.margin);
  return true;
}

}  // namespace

bool walk_apart(const CullContext& context, Range* ranges, std::size_t& count) {
  // Most are never used, and would each cost a cache line to set up.
  union Room {
    Room() {}
    LocalView view;
  };
  std::array<Room, most_walkers + 1> room;
  std::array<Walker, most_walkers> walkers;
  std::size_t used = 0;
  for (std::size_t member = 0; member < context.view.members.count; ++member) {
    LocalView& local = *new (&room[used].view) LocalView;
    if (!localise_member(context, member, local, nullptr)) continue;
    if (used > 0 && absorb(room[used - 1].view, local)) continue;
    if (used == most_walkers) return false;
    walkers[used++] = {&local, {first_bits(local.plane_count), local.backface, 0}};
  }

  const Mesh& mesh = context.mesh();
  count = 0;
  if (used == 1) {
    count = walk_to_ranges(mesh, room[0].view, ranges);
  } else if (used > 1) {
    Boundaries output(ranges);
    visit_node(layout::root(mesh), {walkers.data(), used}, output);
    count = output.close(mesh.triangle_count);
    ends_to_counts(ranges, count);
  }
  if (context.view.options.join_gap > 1) {
    RangeWriter joined({ranges, count}, context.view.options.join_gap);
    for (std::size_t i = 0; i < count; ++i) joined.accept(ranges[i]);
    count = joined.result().count;
  }
  return true;
}

}  // namespace backcull
