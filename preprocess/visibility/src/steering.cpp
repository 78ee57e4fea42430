#include "steering.hpp"

#include "support/parallel.hpp"

#include <numeric>

namespace backcull::visibility {
namespace {

/// The test is sometimes off, as in a section view. So that what is never seen is still ordered by
/// facing, one eye in so many is taken to see everything.
constexpr std::size_t unaided_eyes = 17;

std::vector<EyeSet> steering_of_mesh(std::span<const std::uint32_t> first_triangles,
                                     std::uint32_t triangle_count, const BitTable& seen,
                                     std::span<const std::uint32_t> cell_of_eye) {
  std::array<std::uint32_t, sample_count> firsts{};
  for (std::size_t e = 0; e < sample_count; ++e) {
    const bool aided = e % unaided_eyes != 0 && cell_of_eye[e] != CellTree::none;
    firsts[e] = aided ? first_triangles[placement_for(e, first_triangles.size())] : World::absent;
  }
  std::vector<EyeSet> sets(triangle_count);
  for_each_index(triangle_count, 256, [&](std::size_t t) {
    for (std::size_t e = 0; e < sample_count; ++e) {
      const bool is_seen = firsts[e] == World::absent || seen.has(firsts[e] + t, cell_of_eye[e]);
      sets[t][e / 64] |= std::uint64_t{is_seen} << e % 64;
    }
  });
  return sets;
}

/// For each cell that `fine` has, sets that which holds it in `coarse`.
void add_holders(std::span<const std::uint64_t> fine, std::span<const std::uint32_t> holders,
                 std::span<std::uint64_t> coarse) {
  for (std::size_t cell = 0; cell < holders.size(); ++cell) {
    if (has_bit(fine, cell)) set_bit(coarse, holders[cell]);
  }
}

}  // namespace

Targets single_triangles(const World& world) {
  std::vector<std::uint32_t> numbers(world.triangle_count());
  std::iota(numbers.begin(), numbers.end(), 0);
  Targets targets{{numbers, numbers}, std::move(numbers)};
  targets.triangles.close_cluster();
  return targets;
}

std::vector<std::vector<EyeSet>> steering_for(const VisibilityInput& input, const World& world,
                                              const CellTree& cells, const BitTable& seen,
                                              const WorldEyes& eyes) {
  std::vector<std::uint32_t> cell_of_eye;
  for (const Vector3& eye : eyes)
    cell_of_eye.push_back(cells.cell_of({world.space.from_model(eye), 1}));
  std::vector<std::vector<std::uint32_t>> firsts(input.meshes.size());
  for (std::size_t i = 0; i < input.instances.size(); ++i) {
    firsts[input.instances[i].mesh].push_back(world.first_triangle[i]);
  }
  std::vector<std::vector<EyeSet>> by_mesh(firsts.size());
  for_each_index(by_mesh.size(), 1, [&](std::size_t m) {
    if (std::ranges::all_of(firsts[m], [](std::uint32_t first) { return first == World::absent; }))
      return;
    by_mesh[m] =
        steering_of_mesh(firsts[m], input.meshes[m].mesh.triangle_count, seen, cell_of_eye);
  });
  return by_mesh;
}

PlacedClusters place_clusters(const VisibilityInput& input, const World& world,
                              std::span<const Partition* const> clusters) {
  PlacedClusters placed{.instances = std::vector<InstanceTargets>(input.instances.size())};
  auto& [triangles, of_triangle] = placed.targets;
  of_triangle.resize(world.triangle_count());
  for (std::size_t i = 0; i < input.instances.size(); ++i) {
    const std::uint32_t first = world.first_triangle[i];
    if (first == World::absent) continue;
    const std::uint32_t mesh = input.instances[i].mesh;
    const Partition& own = *clusters[mesh];
    placed.instances[i] = {triangles.cluster_count(), own.cluster_count(),
                           input.meshes[mesh].source->see_through};
    for (std::uint32_t c = 0; c < own.cluster_count(); ++c) {
      for (const std::uint32_t t : own.cluster(c)) {
        of_triangle[first + t] = triangles.cluster_count();
        triangles.triangles.push_back(first + t);
      }
      triangles.close_cluster();
    }
  }
  return placed;
}

BitTable gather_bits(const Targets& targets, const CellTree& cells, const BitTable& of_triangles,
                     const CellTree& their_cells) {
  const std::vector<std::uint32_t> holders = cells.cells_holding(their_cells);
  BitTable seen(targets.triangles.cluster_count(), cells.cell_count());
  for_each_index(targets.triangles.cluster_count(), 64, [&](std::size_t target) {
    BitTable all(1, holders.size());
    for (const std::uint32_t t : targets.triangles.cluster(target))
      add_bits(all.row(0), of_triangles.row(t));
    add_holders(all.row(0), holders, seen.row(target));
  });
  return seen;
}

void share_bits(BitTable& seen, const CellTree& cells, const CellTree& coarser) {
  const std::vector<std::uint32_t> holders = coarser.cells_holding(cells);
  for_each_index(seen.row_count(), 256, [&](std::size_t target) {
    BitTable any(1, coarser.cell_count());
    add_holders(seen.row(target), holders, any.row(0));
    for (std::size_t cell = 0; cell < holders.size(); ++cell) {
      if (any.has(0, holders[cell])) seen.set(target, cell);
    }
  });
}

}  // namespace backcull::visibility
