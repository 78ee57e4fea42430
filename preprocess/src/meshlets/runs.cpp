// A record bounds its normals by a box, so runs are cut apart along that box's axes, as in a k-d
// tree. Each time, the cut is made that saves the most triangles of all that the runs offer.

#include "meshlets/runs.hpp"

#include "partition/partition.hpp"
#include "support/parallel.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

namespace backcull {
namespace {

/// A cut is tried between each two of this many slices of a run.
constexpr int slices = 8;
/// Triangles per view that a cut must save.
constexpr float least_gain = 0.1F;

/// Triangles and their patch.
struct Bin {
  Patch patch = empty_patch;
  int count = 0;

  void add(const Bin& other) {
    patch = join(patch, other.patch);
    count += other.count;
  }
};

struct Member {
  Patch patch;
  std::uint32_t triangle;
};

/// Slices a run evenly along one lane.
struct Slicer {
  std::size_t lane = 0;
  int low = 0;
  int scale = 0;  ///< Slices per step, in 16.16 fixed point.

  /// A triangle without a normal goes in the first.
  int slice_of(const Patch& patch) const {
    return std::max(patch.high[lane] - low, 0) * scale >> 16;
  }
};

struct RunCut {
  float gain = least_gain;
  Slicer slicer;
  int slice = 0;  ///< The first that is behind it; 0 if there is no cut.
  Bin front;
  Bin back;
};

class RunCutter {
 public:
  RunCutter(const Chunk& chunk, bool keep_order) : chunk_(chunk), keep_order_(keep_order) {}

  RunSizes divide(std::span<std::uint32_t> triangles) {
    // No shader culls a mesh that deforms.
    if (!chunk_.flexes.empty()) return {static_cast<std::uint16_t>(triangles.size())};
    members_.clear();
    Bin whole;
    for (const std::uint32_t t : triangles) {
      const Patch& patch = chunk_.patches[t];
      members_.push_back({patch, t});
      whole.add({patch, 1});
    }
    runs_.assign(1, {members_, best_cut(members_, whole)});
    while (runs_.size() < Meshlet::max_runs) {
      const auto run = std::ranges::max_element(runs_, {}, [](const Run& r) { return r.cut.gain; });
      if (run->cut.slice == 0) break;
      make_cut(run);
    }
    RunSizes sizes{};
    for (std::size_t k = 0; k < runs_.size(); ++k) {
      sizes[k] = static_cast<std::uint16_t>(runs_[k].members.size());
    }
    std::ranges::transform(members_, triangles.begin(), &Member::triangle);
    return sizes;
  }

 private:
  struct Run {
    std::span<Member> members;
    RunCut cut;
  };

  float drawn(const Bin& bin) const {
    return chunk_.cost.chance_drawn(bin.patch) * static_cast<float>(bin.count);
  }

  void make_cut(std::vector<Run>::iterator run) {
    const auto [members, cut] = *run;
    if (!keep_order_) {
      std::size_t front = 0;
      for (Member& member : members) {  // Always swapping is faster than a branch.
        const Member moved = member;
        member = members[front];
        members[front] = moved;
        front += cut.slicer.slice_of(moved.patch) < cut.slice ? 1 : 0;
      }
    }
    const bool last = runs_.size() + 1 == Meshlet::max_runs;
    const auto part = [&](std::span<Member> some, const Bin& bin) {
      return Run{some, last ? RunCut{} : best_cut(some, bin)};
    };
    *run = part(members.subspan(cut.front.count), cut.back);
    runs_.insert(run, part(members.first(cut.front.count), cut.front));
  }

  RunCut best_cut(std::span<const Member> members, const Bin& whole) {
    RunCut best;
    if (keep_order_) {
      bins_.clear();
      for (const Member& member : members) bins_.push_back({member.patch, 1});
      try_cuts({}, whole, best);
      return best;
    }
    for (std::size_t lane = 0; lane < 3; ++lane) {
      const int low = std::min(whole.patch.low[lane], whole.patch.high[lane]);
      const int width = whole.patch.high[lane] - low;
      if (width == 0) continue;
      const Slicer slicer{lane, low, (slices << 16) / (width + 1)};
      bins_.assign(slices, {});
      for (const Member& member : members) {
        bins_[slicer.slice_of(member.patch)].add({member.patch, 1});
      }
      try_cuts(slicer, whole, best);
    }
    return best;
  }

  /// Between each two bins.
  void try_cuts(const Slicer& slicer, const Bin& whole, RunCut& best) {
    behind_ = bins_;
    for (std::size_t i = behind_.size() - 1; i-- > 1;) behind_[i].add(behind_[i + 1]);
    const float before = drawn(whole);
    Bin front;
    for (std::size_t i = 1; i < bins_.size(); ++i) {
      if (bins_[i - 1].count == 0) continue;
      front.add(bins_[i - 1]);
      const float gain = before - drawn(front) - drawn(behind_[i]);
      if (gain > best.gain) best = {gain, slicer, static_cast<int>(i), front, behind_[i]};
    }
  }

  const Chunk& chunk_;
  bool keep_order_;
  std::vector<Member> members_;
  std::vector<Run> runs_;
  std::vector<Bin> bins_;
  std::vector<Bin> behind_;  ///< Each bin with all those after it.
};

/// The meshlets hold the chunk's own numbers of its triangles.
void divide_meshlets(const Chunk& chunk, Partition& meshlets, bool keep_order) {
  meshlets.runs.resize(meshlets.cluster_count());
  for_each_slice(meshlets.runs.size(), 16, [&](std::size_t first, std::size_t end) {
    RunCutter cutter(chunk, keep_order);
    for (std::size_t m = first; m < end; ++m) {
      meshlets.runs[m] = cutter.divide(
          std::span(meshlets.triangles).subspan(meshlets.starts[m], meshlets.cluster(m).size()));
    }
  });
}

std::vector<std::uint32_t> own_numbers(const Chunk& chunk) {
  std::vector<std::uint32_t> numbers(chunk.patches.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace

Partition sort_into_runs(const Chunk& chunk, std::span<const std::uint32_t> triangles,
                         const Labels& labels) {
  Partition meshlets = gather_clusters(own_numbers(chunk), labels);
  divide_meshlets(chunk, meshlets, false);
  for (std::uint32_t& t : meshlets.triangles) t = triangles[t];
  return meshlets;
}

Partition cut_into_runs(const Chunk& chunk, Partition meshlets) {
  Partition own{own_numbers(chunk), meshlets.starts};
  divide_meshlets(chunk, own, true);
  meshlets.runs = std::move(own.runs);
  return meshlets;
}

}  // namespace backcull
