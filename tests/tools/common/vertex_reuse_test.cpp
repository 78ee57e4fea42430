// The models of vertex reuse, against meshoptimizer's analyser and a plain queue.
#include "vertex_reuse.hpp"

#include "maths/random.hpp"
#include "measure/tally.hpp"
#include "support/baking.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>
#include <meshoptimizer.h>

#include <algorithm>
#include <deque>

namespace backcull::test {
namespace {

VerticesShaded plainly_shaded(std::span<const std::uint32_t> indices, std::size_t vertex_count) {
  const auto analysed = [&](unsigned cache, unsigned warp, unsigned batch) {
    return meshopt_analyzeVertexCache(indices.data(), indices.size(), vertex_count, cache, warp,
                                      batch)
        .vertices_transformed;
  };
  std::deque<std::uint32_t> groups;
  std::uint64_t in_quads = 0;
  for (const std::uint32_t index : indices) {
    if (std::ranges::count(groups, index / 4) != 0) continue;
    in_quads += 4;
    groups.push_back(index / 4);
    if (groups.size() > 64) groups.pop_front();
  }
  return {analysed(32, 32, 32), analysed(14, 64, 128), analysed(128, 0, 0), in_quads};
}

TEST(VertexReuse, CountsEachDrawAsIfItWereTheFirst) {
  constexpr std::uint32_t vertex_count = 2000;
  Random random(1);
  VertexReuse reuse(vertex_count);
  for (const std::uint32_t spread : {3, 12, 40, 150, 400, 1000}) {
    std::vector<std::uint32_t> indices(3 * std::size_t{600});
    for (std::uint32_t i = 0; i < indices.size(); ++i) {
      indices[i] = i / 6 + static_cast<std::uint32_t>(random.below(spread));
    }
    const VerticesShaded expected = plainly_shaded(indices, vertex_count);
    EXPECT_EQ(reuse.draw(indices), expected) << spread;

    VerticesShaded in_two = reuse.draw(std::span(indices).first(300));
    const VerticesShaded rest = reuse.go_on(std::span(indices).subspan(300));
    for (std::size_t i = 0; i < in_two.size(); ++i) in_two[i] += rest[i];
    EXPECT_EQ(in_two, expected) << spread;
  }
}

TEST(VertexReuse, IsTalliedByRangeAgainstCacheOrder) {
  const Baked baked = bake(torus_knot(64));
  const Mesh& mesh = baked.mesh();
  const std::vector<Range> ranges{{0, 100}, {100, 50}, {700, 300}};
  const tools::Tally tally =
      tools::measure_meshes(
          baked.asset.meshes(), baked.asset.instances(), tools::orbit_cameras(mesh.box, 2),
          [&](const auto&, const auto&) { return std::vector(ranges); }, true)
          .front();

  std::vector<std::uint32_t> best(mesh.indices.size());
  meshopt_optimizeVertexCache(best.data(), mesh.indices.data(), best.size(), mesh.vertex_count);
  std::vector<float> positions(mesh.positions.size());
  meshopt_optimizeVertexFetch(positions.data(), best.data(), best.size(), mesh.positions.data(),
                              mesh.vertex_count, 3 * sizeof(float));
  const auto work_of = [&](std::span<const Range> drawn) {
    const VerticesShaded whole = plainly_shaded(best, mesh.vertex_count);
    double work = 0;
    for (const auto [first, count] : drawn) {
      const VerticesShaded part = plainly_shaded(
          mesh.indices.subspan(3 * std::size_t{first}, 3 * std::size_t{count}), mesh.vertex_count);
      for (std::size_t i = 0; i < part.size(); ++i) work += tools::ratio(part[i], whole[i]) / 4;
    }
    return work;
  };
  EXPECT_NEAR(tally.vertex_work(), work_of(ranges), 1e-9);
  EXPECT_NEAR(tally.unculled(), work_of(std::array{Range{0, mesh.triangle_count}}), 1e-9);
}

}  // namespace
}  // namespace backcull::test
