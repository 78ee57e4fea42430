// Meshes that keep the order of their triangles.
#include "support/baking.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace backcull::test {
namespace {

std::vector<float> corners_in_order(std::span<const float> positions,
                                    std::span<const std::uint32_t> indices) {
  std::vector<float> corners;
  for (const std::size_t index : indices) {
    corners.insert(corners.end(), &positions[3 * index], &positions[3 * index] + 3);
  }
  return corners;
}

TEST(KeptOrder, BakeMeshReturnsTheOrderThatItWasGiven) {
  // The knot has more triangles than a chunk or a group.
  for (const ModelMesh& mesh : {torus_knot(3000), soup(700), sphere(3), grid(40)}) {
    for (const Preset preset : {Preset::ranges, Preset::meshlets}) {
      const auto baked = bake_mesh({.positions = mesh.positions.data(),
                                    .vertex_count = mesh.positions.size() / 3,
                                    .indices32 = mesh.indices},
                                   {.preset = preset, .keep_order = KeepOrder::all});
      ASSERT_TRUE(baked) << baked.error().message;
      std::vector<std::uint32_t> given(mesh.indices.size() / 3);
      std::iota(given.begin(), given.end(), 0);
      EXPECT_EQ(baked->triangle_order, given);
    }
  }
}

TEST(KeptOrder, IsForBlendedMeshesByDefault) {
  Model model = model_of(sphere(24));
  model.meshes.push_back(sphere(24));
  model.meshes[0].blended = model.meshes[1].see_through = true;
  model.instances.push_back({"", 1});
  const auto kept = [&](KeepOrder keep_order) {
    const Baked baked = bake_finely(model, {.keep_order = keep_order});
    std::vector<bool> same;
    for (const Mesh& mesh : baked.asset.meshes()) {
      same.push_back(corners_in_order(mesh.positions, mesh.indices) ==
                     corners_in_order(model.meshes[0].positions, model.meshes[0].indices));
      EXPECT_EQ(mesh.kept_order, same.back());
      EXPECT_FALSE(mesh.plain_order);
    }
    return same;
  };
  EXPECT_EQ(kept(BakeOptions().keep_order), std::vector({true, false}));
  EXPECT_EQ(kept(KeepOrder::all), std::vector({true, true}));
  EXPECT_EQ(kept(KeepOrder::none), std::vector({false, false}));
}

TEST(KeptOrder, IsStillCulledAndLosesNothing) {
  for (const Preset preset : {Preset::ranges, Preset::meshlets}) {
    const Baked baked = bake_finely(box(24), {.preset = preset, .keep_order = KeepOrder::all});
    const Survey found = survey(baked.mesh(), mixed_shots(baked.mesh(), 20, 1));
    EXPECT_EQ(found.first_loss, "");
    EXPECT_GT(found.clusters.rejected, 0.5);
  }
}

TEST(KeptOrder, MeshletsAreAsFullAsTheOrderAllows) {
  for (const std::uint32_t most_triangles : {20U, 124U}) {
    const Baked baked = bake(grid(20), {.preset = Preset::meshlets,
                                        .max_triangles = most_triangles,
                                        .keep_order = KeepOrder::all});
    const std::span<const Meshlet> meshlets = baked.mesh().meshlets;
    for (const Meshlet& meshlet : meshlets.first(meshlets.size() - 1)) {
      EXPECT_LE(meshlet.triangle_count, most_triangles);
      EXPECT_LE(meshlet.vertex_count, 64U);
      EXPECT_TRUE(meshlet.triangle_count == most_triangles || meshlet.vertex_count > 61);
    }
  }
}

}  // namespace
}  // namespace backcull::test
