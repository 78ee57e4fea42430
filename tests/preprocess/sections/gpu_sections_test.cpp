// The meshlet and record sections, read as docs/format.md describes them. No GPU is needed.
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace backcull::test {
namespace {

ModelMesh with_repeated_indices(ModelMesh mesh) {
  const std::vector<std::uint32_t> indices = mesh.indices;
  for (std::size_t i = 0; i < indices.size(); i += 9) {
    const std::uint32_t last = indices[i + i % 2];
    mesh.indices.insert(mesh.indices.end(), {indices[i], last, last});
  }
  return mesh;
}

/// Many triangles on one edge, each several times over.
ModelMesh book() {
  ModelMesh mesh = soup(40);
  mesh.indices.clear();
  for (std::uint32_t i = 0; i < 600; ++i) mesh.indices.insert(mesh.indices.end(), {0, 1, i % 120});
  return mesh;
}

void expect_meshlets(const Mesh& mesh, std::span<const std::uint32_t> indices,
                     std::uint32_t max_vertices, std::uint32_t max_triangles) {
  const std::vector<Cluster> clusters = *list_clusters(mesh);
  ASSERT_EQ(mesh.meshlets.size(), clusters.size());
  std::vector<std::uint32_t> rebuilt;
  for (std::size_t c = 0; c < clusters.size(); ++c) {
    const Meshlet& meshlet = mesh.meshlets[c];
    ASSERT_EQ(meshlet.triangle_count, clusters[c].range.triangle_count);
    ASSERT_LE(meshlet.triangle_count, max_triangles);
    ASSERT_LE(meshlet.vertex_count, max_vertices);
    ASSERT_EQ(meshlet.triangle_offset % 4, 0U);
    std::set<std::uint32_t> used;
    for (const std::uint8_t local :
         mesh.meshlet_triangles.subspan(meshlet.triangle_offset, 3 * meshlet.triangle_count)) {
      rebuilt.push_back(mesh.meshlet_vertices[meshlet.vertex_offset + local]);
      used.insert(rebuilt.back());
    }
    ASSERT_EQ(used.size(), meshlet.vertex_count);
  }
  EXPECT_EQ(mesh.meshlet_triangles.size() % 4, 0U);
  EXPECT_TRUE(std::ranges::equal(rebuilt, indices));
}

TEST(Meshlets, ReproduceTheIndexBufferWithinTheirLimits) {
  const std::vector<std::pair<std::uint32_t, std::uint32_t>> limits{
      {3, 1}, {3, 124}, {4, 2}, {7, 9}, {64, 124}, {128, 30}, {256, 512}};
  for (const ModelMesh& shape :
       {torus_knot(48), with_repeated_indices(sphere(12)), box(5), soup(300), book(), grid(1)}) {
    for (const auto& [vertices, triangles] : limits) {
      for (const Preset preset : {Preset::ranges, Preset::meshlets}) {
        SCOPED_TRACE(shape.name + " at " + std::to_string(vertices));
        const Baked baked = bake(shape, {.preset = preset,
                                         .test_cost = preset == Preset::ranges ? 50 : 0.5,
                                         .max_vertices = vertices,
                                         .max_triangles = triangles,
                                         .meshlets = true});
        ASSERT_EQ(baked.mesh().indices.size(), shape.indices.size());
        expect_meshlets(baked.mesh(), baked.mesh().indices, vertices, triangles);
      }
    }
  }
}

TEST(Meshlets, NameTheCallersOwnVerticesWhenBakedFromArrays) {
  const ModelMesh shape = torus_knot(48);
  const auto result = bake_mesh({.positions = shape.positions.data(),
                                 .vertex_count = shape.positions.size() / 3,
                                 .indices32 = shape.indices},
                                {.preset = Preset::meshlets});
  ASSERT_TRUE(result);
  std::vector<std::uint32_t> indices;
  for (const std::uint32_t t : result->triangle_order) {
    for (std::size_t k = 0; k < 3; ++k) indices.push_back(shape.indices[3 * t + k]);
  }
  const Baked baked = open_bytes(result->bytes);
  expect_meshlets(baked.mesh(), indices, 64, 124);
  EXPECT_EQ(baked.mesh().gpu_clusters.size(), baked.mesh().cluster_count);
}

/// Each meshlet's use of the limit that it is nearer to, on average.
double fullness(const Mesh& mesh) {
  double sum = 0;
  for (const Meshlet& meshlet : mesh.meshlets) {
    sum += std::max(meshlet.vertex_count / 64.0, meshlet.triangle_count / 124.0);
  }
  return sum / mesh.cluster_count;
}

TEST(MeshletPreset, FillsMeshletsWhateverTheSurface) {
  ModelMesh two_sided = sphere(32);
  two_sided.double_sided = true;
  for (const ModelMesh& shape : {sphere(32), two_sided, torus_knot(256), box(20), soup(3000)}) {
    EXPECT_GT(fullness(bake(shape, {.preset = Preset::meshlets}).mesh()), 0.85) << shape.name;
  }
  // A square of 8 × 8 vertices has 98 triangles, and no meshlet of a grid has many more.
  EXPECT_LE(bake(grid(70), {.preset = Preset::meshlets}).mesh().cluster_count, 115U);
}

TEST(MeshletPreset, GathersUnconnectedFacesThatLookTheSameWay) {
  ModelMesh boxes = box();
  for (int i = 1; i < 128; ++i) {
    const Vector3 place{3.0 * (i % 4), 3.0 * (i / 4 % 4), 3 * std::floor(i / 16.0)};
    boxes = merged(std::move(boxes), transformed(box(), translation(place)));
  }
  const Baked baked = bake(boxes, {.preset = Preset::meshlets});
  EXPECT_LE(baked.mesh().cluster_count, 53U);  // 48 would be full, at 16 faces each.
  const auto kept = triangles_in(cull_ranges(baked.mesh(), View(look_at({90, 80, 70}))));
  EXPECT_LT(kept, baked.mesh().triangle_count * 6 / 10);
}

TEST(MeshletPreset, GivesTheSameBytesAtAnyThreadCount) {
  const ModelMesh shape = torus_knot(1500);  // Several chunks.
  EXPECT_TRUE(*bake(shape, {.preset = Preset::meshlets, .threads = 1}).bytes ==
              *bake(shape, {.preset = Preset::meshlets, .threads = 4}).bytes);
}

TEST(Sections, AreLeftOutUnlessAskedFor) {
  EXPECT_TRUE(bake(sphere(4), {.gpu_clusters = true}).mesh().meshlets.empty());
  EXPECT_TRUE(bake(sphere(4), {.meshlets = true}).mesh().gpu_clusters.empty());
}

double signed_field(std::uint32_t word, std::size_t first, std::size_t bits) {
  return static_cast<std::int32_t>(word << (32 - first - bits)) >> (32 - bits);
}

TEST(Records, HoldEachClustersRangeAndATightBoxAroundIt) {
  const Baked baked =
      bake(transformed(torus_knot(48), translation({3, -200, 7})), {.gpu_clusters = true});
  const Mesh& mesh = baked.mesh();
  const auto& [low, high] = mesh.box;
  const double step = std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]}) / 2 / 32767;
  const std::vector<Cluster> clusters = *list_clusters(mesh);
  for (std::size_t c = 0; c < clusters.size(); ++c) {
    const auto& words = mesh.gpu_clusters[c].words;
    const Range range{words[3], words[7] & 2047};
    ASSERT_EQ(range, clusters[c].range);
    for (std::size_t k = 0; k < 3; ++k) {
      std::set<double> steps;
      for (const std::uint32_t vertex :
           mesh.indices.subspan(3 * range.first_triangle, 3 * range.triangle_count)) {
        steps.insert((mesh.positions[3 * vertex + k] - (low[k] + high[k]) / 2) / step);
      }
      EXPECT_NEAR(signed_field(words[k], 0, 16), *steps.begin() - 0.5, 0.502);
      EXPECT_NEAR(signed_field(words[k], 16, 16), *steps.rbegin() + 0.5, 0.502);
    }
  }
}

TEST(Records, HoldThePlaneOfAFlatSquare) {
  const Baked baked = bake(grid(1), {.gpu_clusters = true});
  ASSERT_EQ(baked.mesh().gpu_clusters.size(), 1U);
  // The normal is (0, 0, 127/128), which lies between 507 and 508 steps.
  const std::array<std::uint32_t, 8> expected{0x7FFF8001, 0x7FFF8001, 0, 0,
                                              507U << 20, 508U << 20, 0, 2};
  EXPECT_EQ(baked.mesh().gpu_clusters[0].words, expected);
}

}  // namespace
}  // namespace backcull::test
