// What a frame pays for a bake, and the meshes that are left in plain order. meshoptimizer's
// analyser counts the vertices.
#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>
#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

/// Under NVIDIA's, AMD's and Intel's models together.
double shaded(std::span<const std::uint32_t> indices, std::size_t vertex_count) {
  double sum = 0;
  for (const auto& [cache, warp, batch] : {std::array{32U, 32U, 32U}, {14, 64, 128}, {128, 0, 0}}) {
    sum +=
        meshopt_analyzeVertexCache(indices.data(), indices.size(), vertex_count, cache, warp, batch)
            .vertices_transformed;
  }
  return sum;
}

std::vector<std::uint32_t> in_cache_order(const ModelMesh& mesh) {
  std::vector<std::uint32_t> indices(mesh.indices.size());
  meshopt_optimizeVertexCache(indices.data(), mesh.indices.data(), indices.size(),
                              mesh.positions.size() / 3);
  return indices;
}

struct Paid {
  double vertex_work = 0;
  double unculled = 0;
  double draws = 0;
};

Paid paid_for(const ModelMesh& source, const BakeOptions& options) {
  constexpr int views = 24;
  const Baked baked = bake(source, options);
  const Mesh& mesh = baked.mesh();
  const double plain = shaded(in_cache_order(source), source.positions.size() / 3);
  Paid paid{.unculled = shaded(mesh.indices, mesh.vertex_count) / plain};
  Random random(3);
  for (int i = 0; i < views; ++i) {
    const auto [x, y, z] = random.direction();
    for (const auto [first, count] : cull_ranges(mesh, View(look_at({6 * x, 6 * y, 6 * z})))) {
      const auto indices = mesh.indices.subspan(3 * std::size_t{first}, 3 * std::size_t{count});
      paid.vertex_work += shaded(indices, mesh.vertex_count) / plain / views;
      paid.draws += 1.0 / views;
    }
  }
  return paid;
}

/// A connected sheet whose neighbouring triangles face every way.
ModelMesh crumpled(std::uint32_t cells) {
  ModelMesh mesh = grid(cells);
  Random random(4);
  for (float& coordinate : mesh.positions) {
    coordinate += static_cast<float>(random.uniform(-4, 4) / cells);
  }
  return mesh;
}

TEST(FrameCost, CullingShadesFewerVerticesAndAnUnculledPassFewMore) {
  const Paid paid = paid_for(sphere(48), {});
  EXPECT_LT(paid.vertex_work, 0.56);
  EXPECT_LT(paid.unculled, 1.15);
}

TEST(FrameCost, DearerDrawsAreFewerAndCostVertices) {
  Paid before = paid_for(torus_knot(), {.draw_cost = 0});
  EXPECT_LT(before.unculled, 1.2);
  for (const double draw_cost : {20.0, 50.0}) {
    const Paid paid = paid_for(torus_knot(), {.draw_cost = draw_cost});
    EXPECT_LT(paid.draws, 0.8 * before.draws) << draw_cost;
    EXPECT_GT(paid.vertex_work, before.vertex_work) << draw_cost;
    before = paid;
  }
  EXPECT_LE(paid_for(torus_knot(), {.draw_cost = 1e300}).draws, 1.5);
}

TEST(FrameCost, NoSettingMakesARoughMeshWorseOff) {
  for (const BakeOptions& options : {BakeOptions{}, {.draw_cost = 0}, {.test_cost = 0}}) {
    EXPECT_LE(paid_for(crumpled(48), options).vertex_work, 1.005);
    for (const std::uint32_t segments : {12, 32}) {
      EXPECT_LE(paid_for(torus_knot(segments), options).vertex_work, 1.005) << segments;
    }
  }
  const BakeOptions coarse{.test_cost = 8, .draw_cost = 0};
  ASSERT_TRUE(bake(torus_knot(64), coarse).mesh().plain_order);
  EXPECT_LE(paid_for(torus_knot(64), coarse).vertex_work, 1.005);
}

TEST(PlainOrder, IsMeshoptimizersForWhatCannotGain) {
  ModelMesh double_sided = torus_knot();
  double_sided.double_sided = true;
  ModelMesh deforming = torus_knot();
  deforming.deforming = true;
  for (const ModelMesh& source : {double_sided, deforming, crumpled(80), torus_knot(64)}) {
    const Baked baked = bake(source);
    EXPECT_TRUE(baked.mesh().plain_order);
    const std::vector<std::uint32_t> expected = in_cache_order(source);
    for (std::size_t i = 0; i < 3 * expected.size(); ++i) {
      ASSERT_EQ(baked.mesh().positions[3 * std::size_t{baked.mesh().indices[i / 3]} + i % 3],
                source.positions[3 * std::size_t{expected[i / 3]} + i % 3]);
    }
  }
  EXPECT_FALSE(bake(torus_knot(512)).mesh().plain_order);
}

TEST(PlainOrder, IsNotForMeshletsNorForWallsSeenFromInside) {
  const auto is_plain = [](BakeOptions options) {
    options.sides = Sides::double_sided;
    return bake(box(24), options).mesh().plain_order;
  };
  EXPECT_TRUE(is_plain({}));
  EXPECT_FALSE(is_plain({.preset = Preset::meshlets}));
  EXPECT_FALSE(is_plain({.viewpoints = Viewpoints::inside}));
}

TEST(PlainOrder, KeepsItsLimitsAndIsStillCulledByTheFrustum) {
  const Baked baked = bake(grid(100), {.sides = Sides::double_sided});
  const View corner(look_at({0.8, 0.8, 0.2}, {0.8, 0.8, 0}));
  EXPECT_LT(triangles_in(cull_ranges(baked.mesh(), corner)), baked.mesh().triangle_count / 5);

  const Baked leaves = bake(soup(20'000), {.sides = Sides::double_sided});
  EXPECT_TRUE(leaves.mesh().plain_order);
  EXPECT_LT(triangles_in(cull_ranges(leaves.mesh(), View(look_at({0.5, 0.5, 0.5}, {1, 1, 1})))),
            5000U);

  const Baked small = bake(crumpled(20), {.max_vertices = 9, .max_triangles = 8, .meshlets = true});
  EXPECT_TRUE(small.mesh().plain_order);
  for (const Meshlet& meshlet : small.mesh().meshlets) {
    ASSERT_LE(meshlet.vertex_count, 9U);
    ASSERT_LE(meshlet.triangle_count, 8U);
  }
}

TEST(PlainOrder, HoldsEachTriangleOnceThoughTheyRepeatOrShareAHub) {
  std::vector<float> positions{0, 0, 0};
  std::vector<std::uint32_t> indices;
  for (std::uint32_t i = 0; i < 2000; ++i) {
    const auto angle = static_cast<float>(i);
    positions.insert(positions.end(), {std::cos(angle), std::sin(angle), 0});
    indices.insert(indices.end(), {0, i + 1, i / 2 + 1, 0, i + 1, i / 2 + 1});
  }
  const MeshArrays arrays{
      .positions = positions.data(), .vertex_count = 2001, .indices32 = indices};
  std::vector<std::uint32_t> order =
      bake_mesh(arrays, {.sides = Sides::double_sided})->triangle_order;
  std::ranges::sort(order);
  ASSERT_EQ(order.size(), 4000U);
  for (std::uint32_t t = 0; t < order.size(); ++t) ASSERT_EQ(order[t], t);
}

/// Groups of four that are shaded, with the latest 64 kept.
std::size_t groups_shaded(std::span<const std::uint32_t> indices) {
  std::vector<std::uint32_t> shaded;
  for (const std::uint32_t index : indices) {
    const auto cached = std::span(shaded).last(std::min<std::size_t>(shaded.size(), 64));
    if (std::ranges::count(cached, index / 4) == 0) shaded.push_back(index / 4);
  }
  return shaded.size();
}

TEST(VertexGroups, AreShadedLessOftenThanInOrderOfFirstUse) {
  const Baked baked = bake(torus_knot(256));
  const Mesh& mesh = baked.mesh();
  std::vector<std::uint32_t> places(mesh.vertex_count);
  meshopt_optimizeVertexFetchRemap(places.data(), mesh.indices.data(), mesh.indices.size(),
                                   places.size());
  std::vector<std::uint32_t> by_first_use;
  for (const std::uint32_t index : mesh.indices) by_first_use.push_back(places[index]);
  EXPECT_LT(groups_shaded(mesh.indices), groups_shaded(by_first_use) * 92 / 100);
}

}  // namespace
}  // namespace backcull::test
