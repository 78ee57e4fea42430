// Merging runs in rounds. In each, every two clusters that are each other's best partner join,
// which comes close to best gain first without a priority queue.

#include "partition/merge.hpp"

#include "support/kd_split.hpp"
#include "support/key_table.hpp"
#include "support/weights.hpp"

#include <algorithm>
#include <numeric>

namespace backcull {
namespace {

/// Two clusters that might join.
struct Link {
  std::uint16_t a;
  std::uint16_t b;
  std::uint16_t shared_edges;
  float loss;  ///< What joining adds to the cost, over what it saves: below 1, it pays.
};

struct Size {
  std::uint16_t triangles = 1;
  std::uint16_t vertices = 3;
  std::uint16_t open_edges = 0;  ///< Those that it shares with other clusters.
  float chance_drawn = 0;
};

constexpr float forbidden = std::numeric_limits<float>::infinity();

class Merger {
 public:
  explicit Merger(const Chunk& chunk)
      : cost_(chunk.cost),
        patches_(chunk.patches),
        drawn_from_(chunk.drawn_from),
        flexes_(chunk.flexes),
        sizes_(patches_.size()),
        parents_(patches_.size()),
        live_(patches_.size()),
        changed_(patches_.size(), 1),
        best_(patches_.size()) {
    std::iota(parents_.begin(), parents_.end(), std::uint16_t{0});
    live_ = parents_;
    links_.reserve(2 * patches_.size());
    for (const std::uint16_t t : live_) {
      sizes_[t].chance_drawn = chance_drawn(t, t);
      for (const std::uint16_t other : chunk.neighbours[t]) {
        if (other == Chunk::none) continue;
        ++sizes_[t].open_edges;
        if (other > t) links_.push_back({t, other, 1, 0});
      }
    }
    update_links();
  }

  std::size_t cluster_count() const { return live_.size(); }

  /// Merges linked clusters whose loss is below `allowance`, until few are left that do.
  void merge_within(float allowance) {
    while (true) {
      const std::size_t merged = merge_best_pairs(allowance);
      if (merged != 0) update_links();
      if (merged <= live_.size() / 64) return;
    }
  }

  /// Links each cluster to the best partner among those with like planes and places.
  void link_similar() {
    std::vector<KdPoint> points;
    points.reserve(live_.size());
    for (const std::uint16_t c : live_) {
      KdPoint& point = points.emplace_back(KdPoint{.id = c});
      for (std::size_t k = 0; k < point.key.size(); ++k) {
        point.key[k] = static_cast<float>(patches_[c].low[k] + patches_[c].high[k]) *
                       (k < 4 ? cost_.plane_unit : cost_.position_unit);
      }
      changed_[c] = 1;
    }
    for (const std::span<KdPoint> cell : split_into_cells(points, weights::similar_patches)) {
      link_within(cell);
    }
    update_links();
  }

  Labels labels() {
    // A parent's number is below its child's, so it is resolved first.
    for (std::uint16_t& parent : parents_) parent = parents_[parent];
    return parents_;
  }

 private:
  /// Of two clusters as one.
  float chance_drawn(std::uint16_t a, std::uint16_t b) const {
    const Patch both = join(patches_[a], patches_[b]);
    if (drawn_from_.empty() && flexes_.empty()) [[likely]]
      return cost_.chance_drawn(both);
    if (!flexes_.empty()) return cost_.chance_drawn(both, join(flexes_[a], flexes_[b]));
    return cost_.chance_drawn(both, drawn_from_[a] | drawn_from_[b]);
  }

  /// A chain of e shared edges has e + 1 shared vertices.
  Size joined_size(const Link& link) const {
    const Size a = sizes_[link.a];
    const Size b = sizes_[link.b];
    const int shared = std::min<int>(link.shared_edges + (link.shared_edges != 0 ? 1 : 0),
                                     std::min(a.vertices, b.vertices));
    return {static_cast<std::uint16_t>(a.triangles + b.triangles),
            static_cast<std::uint16_t>(a.vertices + b.vertices - shared),
            static_cast<std::uint16_t>(a.open_edges + b.open_edges - 2 * link.shared_edges)};
  }

  float loss_of(const Link& link) const {
    const Size size = joined_size(link);
    if (!cost_.allows(size.triangles, size.vertices)) return forbidden;
    const Size a = sizes_[link.a];
    const Size b = sizes_[link.b];
    const float chance = chance_drawn(link.a, link.b);
    const float more_a = chance - a.chance_drawn;
    const float more_b = chance - b.chance_drawn;
    float added =
        more_a * cost_.work(a.triangles, a.vertices) + more_b * cost_.work(b.triangles, b.vertices);
    float saved = std::max(cost_.cluster_cost, 1e-6F);
    if (link.shared_edges == 0) {
      added +=
          cost_.stray_cost *
          static_cast<float>(std::min<int>({a.open_edges, b.open_edges, weights::stray_edges}));
    } else {
      const auto shared = static_cast<float>(a.vertices + b.vertices - size.vertices);
      saved += cost_.border_vertex_cost * chance * shared +
               cost_.border_draw_cost * std::max(more_a + more_b, 0.0F);
    }
    return added / saved;
  }

  /// Orders links by loss. Ties are broken at random, or an even grid would merge one pair a round.
  static std::uint64_t rank(float loss, std::size_t index) {
    const auto bits = std::bit_cast<std::uint32_t>(loss);
    const std::uint32_t ordered = bits ^ ((0 - (bits >> 31)) | 0x80000000);
    return std::uint64_t{ordered} << 32 | (static_cast<std::uint32_t>(index) * 0x9E3779B1U);
  }

  void link_within(std::span<const KdPoint> cell) {
    std::array<Link, 64> best;
    std::fill_n(best.begin(), cell.size(), Link{0, 0, 0, 1});
    for (std::size_t i = 0; i < cell.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        Link link{static_cast<std::uint16_t>(cell[i].id), static_cast<std::uint16_t>(cell[j].id)};
        link.loss = loss_of(link);
        if (link.loss < best[i].loss) best[i] = link;
        if (link.loss < best[j].loss) best[j] = link;
      }
    }
    for (const Link& link : std::span(best).first(cell.size())) {
      if (link.a != link.b) links_.push_back(link);
    }
  }

  std::size_t merge_best_pairs(float allowance) {
    for (const std::uint16_t c : live_) best_[c] = rank(allowance, 0) - 1;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const Link& link = links_[i];
      const std::uint64_t key = rank(link.loss, i);
      best_[link.a] = std::min(best_[link.a], key);
      best_[link.b] = std::min(best_[link.b], key);
    }
    std::size_t merged = 0;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const Link& link = links_[i];
      const std::uint64_t key = rank(link.loss, i);
      if (((best_[link.a] ^ key) | (best_[link.b] ^ key)) != 0) continue;
      Size size = joined_size(link);
      size.chance_drawn = chance_drawn(link.a, link.b);
      patches_[link.a] = join(patches_[link.a], patches_[link.b]);
      if (!drawn_from_.empty()) drawn_from_[link.a] = drawn_from_[link.a] | drawn_from_[link.b];
      if (!flexes_.empty()) flexes_[link.a] = join(flexes_[link.a], flexes_[link.b]);
      sizes_[link.a] = size;
      parents_[link.b] = link.a;
      changed_[link.a] = 1;
      ++merged;
    }
    std::erase_if(live_, [&](std::uint16_t c) { return parents_[c] != c; });
    return merged;
  }

  /// Points the links of changed clusters at what they became, joins duplicates, and costs them.
  void update_links() {
    stale_.resize(links_.size());
    std::size_t kept = 0;
    std::size_t stale = 0;
    for (const Link link : links_) {
      const std::uint16_t a = parents_[link.a];
      const std::uint16_t b = parents_[link.b];
      const std::size_t changed = changed_[a] | changed_[b];
      links_[kept] = link;
      stale_[stale] = {std::min(a, b), std::max(a, b), link.shared_edges, 0};
      kept += 1 - changed;
      stale += changed & (a != b ? 1 : 0);
    }
    links_.resize(kept);
    table_.reset(stale);
    for (const Link& link : std::span(stale_).first(stale)) {
      const auto next = static_cast<std::uint32_t>(links_.size());
      const std::uint32_t place = table_.find_or_add(std::uint32_t{link.a} << 16 | link.b, next);
      if (place == next) {
        links_.push_back(link);
      } else {
        links_[place].shared_edges += link.shared_edges;
      }
    }
    for (Link& link : std::span(links_).subspan(kept)) link.loss = loss_of(link);
    std::ranges::fill(changed_, 0);
  }

  CostModel cost_;
  std::vector<Patch> patches_;
  std::vector<EyeSet> drawn_from_;
  std::vector<Flex> flexes_;
  std::vector<Size> sizes_;
  Labels parents_;
  std::vector<std::uint16_t> live_;
  std::vector<std::uint8_t> changed_;
  std::vector<std::uint64_t> best_;
  std::vector<Link> links_;
  std::vector<Link> stale_;
  KeyTable<std::uint32_t> table_;
};

Partition within_limits(const Surface& surface, Partition partition, const CostModel& cost) {
  if (cost.max_vertices >= 3 * cost.max_triangles) return partition;
  return cut_at_limits(surface, partition, cost);
}

}  // namespace

Labels merge_patches(const Chunk& chunk) {
  Merger merger(chunk);
  // First the connected merges that cost next to nothing. Then connected and unconnected partners
  // compete, the cheapest first.
  merger.merge_within(0.1F);
  for (const float allowance : {0.25F, 0.5F, 1.0F}) {
    std::size_t before = 0;
    do {
      before = merger.cluster_count();
      merger.link_similar();
      merger.merge_within(allowance);
    } while (merger.cluster_count() * 4 < before * 3);
  }
  return merger.labels();
}

Labels merge_connected(const Chunk& chunk) {
  Merger merger(chunk);
  for (const float allowance : {0.1F, 0.25F, 0.5F, 1.0F}) merger.merge_within(allowance);
  return merger.labels();
}

Partition merge_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                      Chunk&& chunk) {
  return within_limits(surface, gather_clusters(triangles, merge_patches(chunk)), chunk.cost);
}

Partition cut_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                    Chunk&& chunk) {
  // No tour is left to spare a cut its draw. And this order relies on the cache, so a gap must be
  // long enough to repay filling the largest one again.
  constexpr float largest_cache = 128;
  chunk.cost.border_draw_cost = chunk.cost.border_draw_cost / weights::draws_per_border +
                                largest_cache * chunk.cost.vertex_cost;
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    const auto at = [&](std::size_t i) {
      return i < triangles.size() ? static_cast<std::uint16_t>(i) : Chunk::none;
    };
    chunk.neighbours[t] = {at(t - 1), at(t + 1), Chunk::none};
  }
  Merger merger(chunk);
  for (const float allowance : {0.25F, 0.5F, 1.0F}) merger.merge_within(allowance);
  return within_limits(surface, gather_clusters(triangles, merger.labels()), chunk.cost);
}

}  // namespace backcull
