#include "meshlets/rebalance.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace backcull {
namespace {

/// Triangles drawn that one vertex less is worth: it makes room for later moves.
constexpr float vertex_worth = 0.2F;
constexpr int sweeps = 3;

/// How many corners of each meshlet's triangles are at each vertex.
class VertexUses {
 public:
  explicit VertexUses(std::size_t vertex_count) : uses_(vertex_count) {}

  /// Adds `step` uses to each corner, and returns the change in the meshlet's count of vertices.
  int change(std::uint16_t meshlet, const std::array<std::uint32_t, 3>& corners, int step) {
    int added = 0;
    for (const std::uint32_t vertex : corners) {
      std::vector<Use>& uses = uses_[vertex];
      auto use = std::ranges::find(uses, meshlet, &Use::meshlet);
      if (use == uses.end()) use = uses.insert(use, {meshlet, 0});
      added -= int{use->corners != 0};
      use->corners += step;
      added += int{use->corners != 0};
    }
    return added;
  }

 private:
  struct Use {
    std::uint16_t meshlet;
    int corners;
  };

  std::vector<std::vector<Use>> uses_;
};

class Balancer {
 public:
  Balancer(const Chunk& chunk, const NumberedCorners& mesh, Packing& packing)
      : chunk_(chunk),
        mesh_(mesh),
        labels_(packing.labels),
        meshlets_(packing.meshlet_count),
        uses_(mesh.vertex_count) {
    for (std::size_t t = 0; t < labels_.size(); ++t) add(static_cast<std::uint16_t>(t), labels_[t]);
  }

  /// Offers each triangle of the meshlet to its neighbours. A patch cannot give a triangle back, so
  /// the patch without one is joined from those kept so far and those still to come.
  void shed(std::uint16_t from) {
    Meshlet& meshlet = meshlets_[from];
    const std::vector<std::uint16_t> triangles = std::exchange(meshlet.triangles, {});
    to_come_.assign(triangles.size() + 1, empty_patch);
    for (std::size_t i = triangles.size(); i-- > 0;) {
      to_come_[i] = join(to_come_[i + 1], chunk_.patches[triangles[i]]);
    }
    meshlet.patch = empty_patch;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
      const std::uint16_t t = triangles[i];
      meshlet.vertices += uses_.change(from, mesh_.triangle(t), -1);
      const std::size_t others = meshlet.triangles.size() + triangles.size() - i - 1;
      add(t, best_home(t, join(meshlet.patch, to_come_[i + 1]), others));
    }
  }

 private:
  struct Meshlet {
    Patch patch = empty_patch;
    std::vector<std::uint16_t> triangles;
    int vertices = 0;
  };

  void add(std::uint16_t t, std::uint16_t to) {
    Meshlet& meshlet = meshlets_[to];
    labels_[t] = to;
    meshlet.patch = join(meshlet.patch, chunk_.patches[t]);
    meshlet.triangles.push_back(t);
    meshlet.vertices += uses_.change(to, mesh_.triangle(t), 1);
  }

  /// What triangle `t` would add to the cost of a meshlet that has this patch and count without it.
  float price(std::uint16_t t, std::uint16_t to, const Patch& patch, std::size_t count) {
    const int added = uses_.change(to, mesh_.triangle(t), 1);
    uses_.change(to, mesh_.triangle(t), -1);
    const CostModel& cost = chunk_.cost;
    const auto triangles = static_cast<int>(count);
    if (!cost.allows(triangles + 1, meshlets_[to].vertices + added)) {
      return std::numeric_limits<float>::infinity();
    }
    return cost.chance_drawn(join(patch, chunk_.patches[t])) * static_cast<float>(triangles + 1) -
           cost.chance_drawn(patch) * static_cast<float>(triangles) +
           vertex_worth * static_cast<float>(added);
  }

  /// `patch` and `count` are of the rest of the meshlet that the triangle is in.
  std::uint16_t best_home(std::uint16_t t, const Patch& patch, std::size_t count) {
    const std::uint16_t from = labels_[t];
    std::uint16_t best = from;
    std::optional<float> least;
    for (const std::uint16_t neighbour : chunk_.neighbours[t]) {
      if (neighbour == Chunk::none || labels_[neighbour] == from) continue;
      if (!least) least = price(t, from, patch, count);
      const std::uint16_t to = labels_[neighbour];
      const float offer = price(t, to, meshlets_[to].patch, meshlets_[to].triangles.size());
      if (offer >= *least) continue;
      least = offer;
      best = to;
    }
    return best;
  }

  const Chunk& chunk_;
  const NumberedCorners& mesh_;
  Labels& labels_;
  std::vector<Meshlet> meshlets_;
  VertexUses uses_;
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
