#include "meshlets/rebalance.hpp"

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace backcull {
namespace {

/// Triangles drawn that one vertex less is worth: it makes room for later moves.
constexpr float vertex_worth = 0.2F;
constexpr int sweeps = 2;

class Balancer {
 public:
  Balancer(const Chunk& chunk, const NumberedCorners& mesh, Packing& packing)
      : chunk_(chunk),
        mesh_(mesh),
        labels_(packing.labels),
        meshlets_(packing.meshlet_count),
        uses_(mesh.vertex_count) {
    for (std::size_t t = 0; t < labels_.size(); ++t) {
      meshlets_[labels_[t]].add(static_cast<std::uint16_t>(t), chunk.patches[t]);
    }
    for (Members& meshlet : meshlets_) {
      for (const std::uint16_t t : meshlet.triangles) {
        for (const std::uint32_t vertex : mesh.triangle(t)) {
          if (uses_[vertex]++ == 0) meshlet.vertices.push_back(static_cast<std::uint16_t>(vertex));
        }
      }
      forget_uses(meshlet);
    }
  }

  /// Offers each triangle of the meshlet to its neighbours. A patch cannot give a triangle back, so
  /// the patch without one is joined from those kept so far and those still to come.
  void shed(std::uint16_t from) {
    Members& meshlet = meshlets_[from];
    offered_.swap(meshlet.triangles);
    meshlet.triangles.clear();
    meshlet.patch = empty_patch;
    to_come_.resize(offered_.size() + 1);
    to_come_.back() = empty_patch;
    for (std::size_t i = offered_.size(); i-- > 0;) {
      to_come_[i] = join(to_come_[i + 1], chunk_.patches[offered_[i]]);
      for (const std::uint32_t vertex : mesh_.triangle(offered_[i])) ++uses_[vertex];
    }
    for (std::size_t i = 0; i < offered_.size(); ++i) {
      const std::uint16_t t = offered_[i];
      const std::uint16_t to = best_home(t, i);
      meshlets_[to].add(t, chunk_.patches[t]);
      if (to != from) move_vertices(t, to);
    }
    forget_uses(meshlet);
  }

 private:
  struct Members {
    Patch patch = empty_patch;
    std::vector<std::uint16_t> triangles;
    std::vector<std::uint16_t> vertices;

    void add(std::uint16_t t, const Patch& own) {
      patch = join(patch, own);
      triangles.push_back(t);
    }

    bool lacks(std::uint32_t vertex) const {
      std::uint16_t found = 0;  // A loop that cannot end early is vectorised.
      for (const std::uint16_t own : vertices)
        found |= own == static_cast<std::uint16_t>(vertex) ? 1 : 0;
      return found == 0;
    }
  };

  /// Also drops the vertices that have none left.
  void forget_uses(Members& meshlet) {
    std::erase_if(meshlet.vertices,
                  [&](std::uint16_t v) { return std::exchange(uses_[v], 0) == 0; });
  }

  void move_vertices(std::uint16_t t, std::uint16_t to) {
    labels_[t] = to;
    for (const std::uint32_t vertex : mesh_.triangle(t)) {
      --uses_[vertex];
      if (meshlets_[to].lacks(vertex))
        meshlets_[to].vertices.push_back(static_cast<std::uint16_t>(vertex));
    }
  }

  /// What triangle `t` adds to the cost of a meshlet that has this patch and count without it.
  float price(std::uint16_t t, const Patch& patch, std::size_t count, int new_vertices) const {
    const CostModel& cost = chunk_.cost;
    return cost.chance_drawn(join(patch, chunk_.patches[t])) * static_cast<float>(count + 1) -
           cost.chance_drawn(patch) * static_cast<float>(count) +
           vertex_worth * static_cast<float>(new_vertices);
  }

  /// `place` is the triangle's among those offered.
  float price_of_staying(std::uint16_t t, std::size_t place) const {
    const Members& kept = meshlets_[labels_[t]];
    int own_vertices = 0;
    for (const std::uint32_t vertex : mesh_.triangle(t)) own_vertices += int{uses_[vertex] == 1};
    return price(t, join(kept.patch, to_come_[place + 1]),
                 kept.triangles.size() + offered_.size() - place - 1, own_vertices);
  }

  std::uint16_t best_home(std::uint16_t t, std::size_t place) const {
    const std::uint16_t from = labels_[t];
    std::uint16_t best = from;
    std::optional<float> least;
    for (std::size_t edge = 0; edge < 3; ++edge) {
      const std::uint16_t neighbour = chunk_.neighbours[t][edge];
      if (neighbour == Chunk::none || labels_[neighbour] == from) continue;
      const Members& other = meshlets_[labels_[neighbour]];
      const int added = int{other.lacks(mesh_.triangle(t)[(edge + 2) % 3])};
      if (!chunk_.cost.allows(static_cast<int>(other.triangles.size()) + 1,
                              static_cast<int>(other.vertices.size()) + added)) {
        continue;
      }
      if (!least) least = price_of_staying(t, place);
      const float offer = price(t, other.patch, other.triangles.size(), added);
      if (offer >= *least) continue;
      least = offer;
      best = labels_[neighbour];
    }
    return best;
  }

  const Chunk& chunk_;
  const NumberedCorners& mesh_;
  Labels& labels_;
  std::vector<Members> meshlets_;
  // Of the meshlet that sheds:
  std::vector<std::uint16_t> uses_;  ///< The corners at each vertex.
  std::vector<std::uint16_t> offered_;
  std::vector<Patch> to_come_;
};

}  // namespace

Labels rebalance(const Chunk& chunk, const NumberedCorners& mesh, Packing packing) {
  Balancer balancer(chunk, mesh, packing);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::uint32_t m = 0; m < packing.meshlet_count; ++m) {
      balancer.shed(static_cast<std::uint16_t>(m));
    }
  }
  return std::move(packing.labels);
}

}  // namespace backcull
