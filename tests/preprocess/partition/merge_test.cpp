// The merge and its cost, on one chunk.
#include "partition/merge.hpp"

#include "maths/random.hpp"
#include "stage_input.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace backcull::test {
namespace {

Chunk chunk_of(const StageInput& input, const BakeOptions& options) {
  return make_chunk(input.surface, numbers_below(input.surface.triangle_count()), input.eyes,
                    resolve_settings(options));
}

Partition merge_all(const StageInput& input, const BakeOptions& options) {
  return merge_chunk(input.surface, numbers_below(input.surface.triangle_count()),
                     chunk_of(input, options));
}

int vertices_in(const StageInput& input, std::span<const std::uint32_t> cluster) {
  std::set<std::uint32_t> vertices;
  for (const std::size_t t : cluster) {
    for (std::size_t k = 0; k < 3; ++k) vertices.insert(input.source.indices[3 * t + k]);
  }
  return static_cast<int>(vertices.size());
}

/// The sum of T(C), with the true counts of vertices. A vertex on a border costs its first cluster
/// in full, and each of the others a part.
float total_cost(const StageInput& input, const Chunk& chunk, const Partition& partition) {
  float sum = 0;
  for (std::uint32_t c = 0; c < partition.cluster_count(); ++c) {
    Patch patch = empty_patch;
    for (const std::uint32_t t : partition.cluster(c)) patch = join(patch, chunk.patches[t]);
    const auto triangles = static_cast<int>(partition.cluster(c).size());
    const int own = triangles / 2;
    const auto again = static_cast<float>(vertices_in(input, partition.cluster(c)) - own);
    sum += chunk.cost.cluster_cost +
           chunk.cost.chance_drawn(patch) *
               (chunk.cost.work(triangles, own) + chunk.cost.border_vertex_cost * again);
  }
  return sum;
}

bool each_faces_one_way(const StageInput& input, const Partition& partition) {
  for (std::uint32_t c = 0; c < partition.cluster_count(); ++c) {
    const glm::dvec3 first = glm::normalize(input.normal(partition.cluster(c)[0]));
    for (const std::uint32_t t : partition.cluster(c)) {
      if (glm::dot(first, glm::normalize(input.normal(t))) < 0.999) return false;
    }
  }
  return true;
}

TEST(Cost, ASheetIsDrawnHalfTheTimeAndWithItsReverseAlways) {
  const StageInput input(merged(grid(1), flipped(grid(1))));
  Chunk chunk = chunk_of(input, {});
  chunk.cost.position_unit = 0;
  const std::vector<Patch>& patches = chunk.patches;
  EXPECT_NEAR(chunk.cost.chance_drawn(patches[0]), 0.5, 0.01);
  EXPECT_NEAR(chunk.cost.chance_drawn(join(patches[0], patches[1])), 0.5, 0.01);
  // The box of two opposite normals is taken to span two radians, where the truth is π.
  EXPECT_GT(chunk.cost.chance_drawn(join(patches[0], patches[2])), 0.8);
}

TEST(Merge, GivesACubeOneClusterForEachFace) {
  const StageInput input(box(2));
  const Partition partition = merge_all(input, {.draw_cost = 1});
  EXPECT_EQ(partition.cluster_count(), 6U);
  EXPECT_TRUE(each_faces_one_way(input, partition));
}

TEST(Merge, JoinsEverythingWhenATestCostsMoreThanTheMesh) {
  EXPECT_EQ(merge_all(StageInput(box(2)), {.test_cost = 1000}).cluster_count(), 1U);
}

TEST(Merge, GathersUnconnectedTrianglesThatFaceAlike) {
  Random random(1);
  ModelMesh mesh;
  for (int i = 0; i < 64; ++i) {
    const auto [x, y, z] = random.point_in({{-1, -1, 0}, {1, 1, 0}});
    const double side = i % 2 == 0 ? 0.1 : -0.1;
    add_triangle(mesh, {x, y, z}, {x + side, y, z}, {x, y + 0.1, z});
  }
  const StageInput input(mesh);
  const Partition partition = merge_all(input, {.test_cost = 0.2, .draw_cost = 0});
  EXPECT_LE(partition.cluster_count(), 16U);
  EXPECT_TRUE(each_faces_one_way(input, partition));
}

TEST(Merge, CostsLessThanAnyEvenCutOfTheMesh) {
  const StageInput input(torus_knot(256));
  for (const double test_cost : {0.2, 0.8, 5.0}) {
    const Chunk chunk = chunk_of(input, {.test_cost = test_cost, .draw_cost = 0});
    const float cost =
        total_cost(input, chunk, merge_all(input, {.test_cost = test_cost, .draw_cost = 0}));
    for (const std::uint32_t size : {1, 2, 4, 8, 16, 64, 256}) {
      EXPECT_LT(cost, total_cost(input, chunk, in_runs(input.surface.triangle_count(), size)))
          << "test cost " << test_cost << ", runs of " << size;
    }
  }
}

TEST(Merge, CutsAGivenOrderOnlyWhereItTurnsACorner) {
  const StageInput input(box(8));
  const std::vector<std::uint32_t> order = numbers_below(input.surface.triangle_count());
  const Partition partition = cut_chunk(input.surface, order, chunk_of(input, {}));
  EXPECT_EQ(partition.triangles, order);
  EXPECT_LE(partition.cluster_count(), 18U);
  EXPECT_TRUE(each_faces_one_way(input, partition));
}

TEST(Merge, KeepsEveryTriangleOnceAndWithinBothLimits) {
  const StageInput input(merged(sphere(8), soup(100)));
  for (const auto& [vertices, triangles] : {std::pair{3U, 50U}, {9U, 50U}, {99U, 5U}}) {
    Partition partition =
        merge_all(input, {.test_cost = 50, .max_vertices = vertices, .max_triangles = triangles});
    for (std::uint32_t c = 0; c < partition.cluster_count(); ++c) {
      ASSERT_LE(partition.cluster(c).size(), triangles);
      ASSERT_LE(vertices_in(input, partition.cluster(c)), static_cast<int>(vertices));
    }
    std::ranges::sort(partition.triangles);
    EXPECT_EQ(partition.triangles, numbers_below(input.surface.triangle_count()));
  }
}

}  // namespace
}  // namespace backcull::test
