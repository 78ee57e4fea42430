// What a bake promises of its output, and how it refuses.
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace backcull::test {
namespace {

using Corners = std::array<float, 9>;

std::multiset<Corners> triangles_of(std::span<const float> positions,
                                    std::span<const std::uint32_t> indices) {
  std::multiset<Corners> triangles;
  for (std::size_t t = 0; t < indices.size(); t += 3) {
    Corners corners{};
    for (std::size_t i = 0; i < 9; ++i) corners[i] = positions[3 * indices[t + i / 3] + i % 3];
    triangles.insert(corners);
  }
  return triangles;
}

/// Many triangles on one edge, repeated triangles and repeated indices.
ModelMesh tangle() {
  ModelMesh mesh = soup(300);
  for (std::uint32_t v = 2; v < 200; ++v) {
    mesh.indices.insert(mesh.indices.end(), {0, 1, v, 0, 1, 2, v, v, 3, 4, 4, 4});
  }
  return mesh;
}

std::string refusal(const Model& model, const BakeOptions& options = {}) {
  const auto result = bake_model(model, options);
  if (result) return "baked";
  EXPECT_EQ(result.error().code, ErrorCode::invalid_argument);
  return result.error().message;
}

TEST(Bake, EveryTriangleComesOutOnceWithItsCornersInOrder) {
  for (const ModelMesh& shape : {sphere(), torus_knot(600), box(9), slivers(), tangle()}) {
    for (const double test_cost : {0.0, 1.0, 1e6}) {
      const Baked baked = bake(shape, {.test_cost = test_cost});
      EXPECT_EQ(triangles_of(baked.mesh().positions, baked.mesh().indices),
                triangles_of(shape.positions, shape.indices));
    }
  }
}

TEST(Bake, BytesDependOnNeitherThreadsNorInstructionSet) {
  Model model{.meshes = {torus_knot(1200), soup(2000), box(4)}};
  for (std::uint32_t i = 0; i < 5; ++i) {
    model.instances.push_back({"", i % 3, translation({2.0 * i, 0, 0})});
  }
  const Baked first = bake(model, {.threads = 1});
  EXPECT_EQ(*bake(model, {.threads = 64}).bytes, *first.bytes);
  for_each_target([&](const char* name) { EXPECT_EQ(*bake(model).bytes, *first.bytes) << name; });
}

TEST(Bake, VerticesKeepTheirDataAndComeNearlyInOrderOfFirstUse) {
  ModelMesh shape = torus_knot(16);
  shape.positions.insert(shape.positions.end(), {NAN, 1e30F, 0});  // Unused.
  shape.attributes.push_back({Semantic::normal, 2, 3, shape.positions});
  shape.skin = {.influences = 1, .joints = {{"left"}, {"right"}}};
  for (std::size_t i = 0; i < shape.positions.size(); i += 3) {
    shape.skin.joint_indices.push_back(shape.positions[i] > 0 ? 1 : 0);
    shape.skin.weights.push_back(shape.positions[i + 1]);
  }
  const Baked baked = bake(shape);
  const Mesh& mesh = baked.mesh();
  ASSERT_EQ(mesh.vertex_count, shape.positions.size() / 3 - 1);
  EXPECT_TRUE(std::ranges::equal(mesh.attributes[0].values, mesh.positions));
  for (std::size_t v = 0; v < mesh.vertex_count; ++v) {
    EXPECT_EQ(mesh.skin.joint_indices[v], mesh.positions[3 * v] > 0 ? 1 : 0);
    EXPECT_EQ(mesh.skin.weights[v], mesh.positions[3 * v + 1]);
  }
  std::vector<bool> used(mesh.vertex_count);
  int next = 0;
  int strayed = 0;
  for (const std::uint32_t index : mesh.indices) {
    if (!used[index]) strayed += std::abs(static_cast<int>(index) - next++);
    used[index] = true;
  }
  EXPECT_LT(strayed, 8 * next);
}

TEST(Bake, StridedSixteenBitArraysGiveAnOrderThatTheRangesReferTo) {
  const ModelMesh shape = torus_knot(64);
  std::vector<float> vertices;
  for (std::size_t i = 0; i < shape.positions.size(); i += 3) {
    vertices.insert(vertices.end(),
                    {NAN, shape.positions[i], shape.positions[i + 1], shape.positions[i + 2], NAN});
  }
  const std::vector<std::uint16_t> narrow(shape.indices.begin(), shape.indices.end());
  const auto result = bake_mesh({.positions = &vertices[1],
                                 .vertex_count = vertices.size() / 5,
                                 .position_stride = 5 * sizeof(float),
                                 .indices16 = narrow},
                                {.draw_cost = 0});
  ASSERT_TRUE(result) << result.error().message;
  std::vector<std::uint32_t> all(shape.indices.size() / 3);
  std::iota(all.begin(), all.end(), 0);
  ASSERT_TRUE(std::ranges::is_permutation(result->triangle_order, all));

  std::vector<std::uint32_t> indices;
  for (const std::size_t t : result->triangle_order) {
    indices.insert(indices.end(), &narrow[3 * t], &narrow[3 * t] + 3);
  }
  const Baked baked = open_bytes(result->bytes);
  EXPECT_TRUE(baked.mesh().indices.empty());
  Mesh mesh = baked.mesh();
  mesh.indices = indices;
  mesh.positions = shape.positions;
  const ViewOptions view = look_at({3, 4, 5});
  const std::vector<Range> ranges = cull_ranges(baked.mesh(), View(view));
  EXPECT_TRUE(lost_triangles(judge(mesh, view), ranges).empty());
  EXPECT_LT(triangles_in(ranges), 0.7 * mesh.triangle_count);
}

TEST(Bake, LimitsOnAClusterAreHard) {
  for (const ModelMesh& shape : {grid(30), sphere(), tangle()}) {
    for (const auto& [vertices, triangles] :
         {std::pair{3U, 100U}, {10U, 7U}, {17U, 999U}, {99U, 1U}}) {
      const Baked baked =
          bake(shape, {.test_cost = 1000, .max_vertices = vertices, .max_triangles = triangles});
      for (const Cluster& cluster : *list_clusters(baked.mesh())) {
        const auto [first, count] = cluster.range;
        const auto corners = baked.mesh().indices.subspan(3 * first, 3 * count);
        ASSERT_LE(count, triangles);
        ASSERT_LE(std::set(corners.begin(), corners.end()).size(), vertices);
      }
    }
  }
}

TEST(Bake, HugeClustersStillFitTheirGroups) {
  const Baked baked = bake(grid(200), {.test_cost = 1e9, .max_triangles = 1'000'000});
  EXPECT_LT(baked.mesh().cluster_count, 100U);
  EXPECT_EQ(triangles_in(cull_ranges(baked.mesh(), View(look_at({0, 0, 5})))), 80'000U);
  EXPECT_EQ(triangles_in(cull_ranges(baked.mesh(), View(look_at({0, 0, -5})))), 0U);
}

TEST(Bake, ProgressRisesFromZeroToOne) {
  std::vector<double> seen;
  bake(merged(torus_knot(600), soup(3000)), {.progress = [&](double fraction) {
         seen.push_back(fraction);
         return true;
       }});
  ASSERT_GT(seen.size(), 4U);
  EXPECT_TRUE(std::ranges::is_sorted(seen));
  EXPECT_EQ(seen.front(), 0);
  EXPECT_EQ(seen.back(), 1);
}

TEST(Bake, CancellingAtAnyReportStopsItAndEndsTheReports) {
  const Model model{.meshes = {torus_knot(600), sphere()}};
  int reports = 0;
  ASSERT_TRUE(bake_model(model, {.progress = [&](double) { return ++reports > 0; }}));
  for (int stop = 1; stop <= reports; ++stop) {
    int calls = 0;
    const auto result = bake_model(model, {.progress = [&](double) { return ++calls < stop; }});
    ASSERT_FALSE(result);
    EXPECT_EQ(result.error().code, ErrorCode::cancelled);
    EXPECT_EQ(calls, stop);
  }
}

TEST(Bake, BadGeometryIsRefusedWithTheMeshAndTheCause) {
  const auto with = [](const auto& spoil) {
    Model model = model_of(box());
    model.meshes[0].name = "lid";
    spoil(model, model.meshes[0]);
    return refusal(model);
  };
  EXPECT_EQ(with([](Model&, ModelMesh& mesh) { mesh.indices[5] = 24; }),
            "mesh 0 \"lid\": index 24 is past the 24 vertices");
  EXPECT_EQ(with([](Model&, ModelMesh& mesh) { mesh.positions[7] = INFINITY; }),
            "mesh 0 \"lid\": vertex 2 is not finite");
  EXPECT_EQ(with([](Model&, ModelMesh& mesh) { mesh.indices.pop_back(); }),
            "mesh 0 \"lid\": the number of indices is not a multiple of 3");
  EXPECT_EQ(with([](Model&, ModelMesh& mesh) { mesh.indices.clear(); }),
            "mesh 0 \"lid\": there are no triangles");
  EXPECT_EQ(with([](Model&, ModelMesh& mesh) { mesh.attributes.push_back({.components = 2}); }),
            "mesh 0 \"lid\": an attribute does not hold 1 to 4 floats for each vertex");
  EXPECT_EQ(with([](Model& model, ModelMesh&) {
              model.instances[0] = {"a", 1};
            }),
            "instance 0 \"a\": there is no such mesh");
  EXPECT_EQ(with([](Model& model, ModelMesh&) {
              model.instances[0] = {"a", 0, scaling({NAN, 1, 1})};
            }),
            "instance 0 \"a\": the transform is not finite and affine");
  EXPECT_EQ(refusal({}), "the model has no meshes");
  EXPECT_EQ(bake_mesh({}).error().message, "there are no positions");
}

TEST(Bake, OptionsOutOfRangeAreRefused) {
  const Model model = model_of(box());
  for (const double bad : {-1.0, double{NAN}, HUGE_VAL}) {
    EXPECT_EQ(refusal(model, {.draw_cost = bad}), "the draw cost must be a number of 0 or more");
  }
  EXPECT_EQ(refusal(model, {.test_cost = -1}), "the test cost must be a number of 0 or more");
  EXPECT_EQ(refusal(model, {.test_cost = NAN}), "the test cost must be a number of 0 or more");
  EXPECT_EQ(refusal(model, {.max_vertices = 2}), "a cluster needs room for at least 3 vertices");
  EXPECT_EQ(refusal(model, {.mask_grid = 19}), "the mask grid must be 0 to 18");
  EXPECT_EQ(refusal(model, {.viewpoints = Viewpoints::custom}),
            "custom viewpoints need at least one eye");
  EXPECT_EQ(refusal(model, {.max_vertices = 257, .meshlets = true}),
            "meshlets have 8-bit indices, so at most 256 vertices");
}

TEST(Bake, ExtremeSizesAndPlacementsBake) {
  ModelMesh point;
  add_triangle(point, {1, 2, 3}, {1, 2, 3}, {1, 2, 3});
  Model model{.meshes = {point, transformed(sphere(4), scaling({1e-42, 1e-42, 1e-42})),
                         transformed(sphere(4), scaling({3e38, 3e38, 3e38}))}};
  for (std::uint32_t i = 0; i < 3; ++i) {
    for (const double size : {0.0, 1e-200, 1.0, 1e200}) {
      model.instances.push_back({"", i, scaling({size, size, 1})});
    }
  }
  EXPECT_EQ(bake(model).asset.instances().size(), 12U);
}

}  // namespace
}  // namespace backcull::test
