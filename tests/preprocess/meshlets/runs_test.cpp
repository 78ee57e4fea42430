// The runs of the meshlet preset, read and tested as docs/format.md describes records.
#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace backcull::test {
namespace {

Range range_of_record(const GpuCluster& record) {
  return {record.words[3], record.words[7] & 2047};
}

/// `eye` is in object space.
bool record_rejects(const Mesh& mesh, const GpuCluster& record, const Vector3& eye) {
  const auto field = [&](std::size_t word, std::size_t first, std::size_t bits) -> double {
    return static_cast<std::int32_t>(record.words[word] << (32 - first - bits)) >> (32 - bits);
  };
  double scale = 0;
  double size = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    scale = std::max(scale, (mesh.box.high[k] - mesh.box.low[k]) / 2);
    size = std::max(size, (field(k, 16, 16) - field(k, 0, 16) + 1) / 65534);
  }
  double most = field(6, 16, 16) * size / 2048;
  for (std::size_t k = 0; k < 3; ++k) {
    const double origin =
        (field(k, 0, 16) + field(k, 16, 16)) / 65534 + field(7, 11 + 7 * k, 7) * size / 16;
    const double v = (eye[k] - (mesh.box.low[k] + mesh.box.high[k]) / 2) / scale - origin;
    most += std::max(field(4, 10 * k, 10) * v, field(5, 10 * k, 10) * v) / 511;
  }
  return most < -3.1e-5;
}

/// The part of the back faces that the records reject, from eyes among the triangles and around
/// them. None may reject a triangle of `drawn` that faces the eye.
double share_of_records(const Mesh& drawn, std::span<const GpuCluster> records) {
  Random random(7);
  double backs = 0;
  double rejected = 0;
  for (int i = 0; i < 24; ++i) {
    Vector3 eye;
    for (double& x : eye) x = random.uniform(-1, 1) * (i % 3 == 0 ? 1 : 8);
    const std::vector<Verdict> verdicts = judge(drawn, look_at(eye));
    for (const GpuCluster& record : records) {
      const auto [first, count] = range_of_record(record);
      const bool rejects = record_rejects(drawn, record, eye);
      for (const Verdict& verdict : std::span(verdicts).subspan(first, count)) {
        EXPECT_FALSE(rejects && verdict.facing > 0) << "from triangle " << first << ", eye " << i;
        backs += verdict.facing < 0 ? 1 : 0;
        rejected += verdict.facing < 0 && rejects ? 1 : 0;
      }
    }
  }
  return rejected / backs;
}

void expect_runs_cover_meshlets(const Mesh& mesh) {
  ASSERT_EQ(mesh.meshlet_runs.size(), 4 * std::size_t{mesh.cluster_count});
  std::uint32_t next = 0;
  for (std::size_t i = 0; i < mesh.meshlets.size(); ++i) {
    const std::uint32_t end = next + mesh.meshlets[i].triangle_count;
    for (const GpuCluster& run : mesh.meshlet_runs.subspan(4 * i, 4)) {
      const auto [first, count] = range_of_record(run);
      ASSERT_EQ(first, next);
      ASSERT_EQ(count == 0, next == end);
      next += count;
    }
    ASSERT_EQ(next, end);
  }
}

std::size_t runs_in_use(const Mesh& mesh) {
  return std::ranges::count_if(mesh.meshlet_runs, [](const GpuCluster& run) {
    return range_of_record(run).triangle_count != 0;
  });
}

TEST(MeshletRuns, CoverTheirMeshletsAndLoseNoFrontFace) {
  for (const ModelMesh& shape : {sphere(10), torus_knot(32), box(3), soup(200), slivers(200)}) {
    for (BakeOptions options : {BakeOptions{},
                                {.winding = Winding::cw},
                                {.max_triangles = 3},
                                {.max_vertices = 256, .max_triangles = 512},
                                {.keep_order = KeepOrder::all}}) {
      SCOPED_TRACE(shape.name);
      options.preset = Preset::meshlets;
      const Baked baked = bake(shape, options);
      expect_runs_cover_meshlets(baked.mesh());
      share_of_records(baked.mesh(), baked.mesh().meshlet_runs);
    }
  }
}

TEST(MeshletRuns, RejectFarMoreThanWholeMeshlets) {
  for (const KeepOrder order : {KeepOrder::none, KeepOrder::all}) {
    const Baked baked = bake(sphere(16), {.preset = Preset::meshlets, .keep_order = order});
    const Mesh& mesh = baked.mesh();
    EXPECT_GT(share_of_records(mesh, mesh.meshlet_runs),
              share_of_records(mesh, mesh.gpu_clusters) + 0.1);
  }
}

TEST(MeshletRuns, HoldForPositionsThatMoveWithinTheTolerance) {
  constexpr double tolerance = 0.003;
  const Baked baked =
      bake(sphere(16), {.preset = Preset::meshlets, .position_tolerance = tolerance});
  Mesh drawn = baked.mesh();
  const std::vector<float> moved = jolted(drawn.positions, tolerance, 3);
  drawn.positions = moved;
  EXPECT_GT(share_of_records(drawn, drawn.meshlet_runs), 0.4);
}

TEST(MeshletRuns, AreCutFromAKeptOrderWhereTheFacesTurn) {
  ModelMesh shape = box(2);  // Four faces, of eight triangles each.
  shape.indices.resize(3 * 32);
  const auto result = bake_mesh({.positions = shape.positions.data(),
                                 .vertex_count = shape.positions.size() / 3,
                                 .indices32 = shape.indices},
                                {.preset = Preset::meshlets, .keep_order = KeepOrder::all});
  ASSERT_TRUE(result);
  EXPECT_TRUE(std::ranges::is_sorted(result->triangle_order));
  const Baked baked = open_bytes(result->bytes);
  ASSERT_EQ(baked.mesh().meshlet_runs.size(), 4U);
  for (std::uint32_t k = 0; k < 4; ++k) {
    EXPECT_EQ(range_of_record(baked.mesh().meshlet_runs[k]), (Range{8 * k, 8}));
  }
}

TEST(MeshletRuns, AreWholeMeshletsWhereFacingCannotTellTrianglesApart) {
  ModelMesh two_sided = sphere(12);
  two_sided.double_sided = true;
  for (const ModelMesh& shape : {grid(12), two_sided, with_skin(sphere(12), 3, 1)}) {
    const Baked baked = bake(shape, {.preset = Preset::meshlets});
    expect_runs_cover_meshlets(baked.mesh());
    EXPECT_EQ(runs_in_use(baked.mesh()), baked.mesh().cluster_count);
  }
}

TEST(MeshletRuns, ComeWithThePresetAlone) {
  EXPECT_TRUE(
      bake(sphere(4), {.meshlets = true, .gpu_clusters = true}).mesh().meshlet_runs.empty());
  expect_runs_cover_meshlets(
      bake(sphere(8), {.preset = Preset::meshlets, .geometry = false}).mesh());
}

}  // namespace
}  // namespace backcull::test
