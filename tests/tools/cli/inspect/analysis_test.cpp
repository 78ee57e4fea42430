// P(C) and the examination of surfaces.
#include "failure.hpp"
#include "inspect/clusters.hpp"
#include "inspect/probability.hpp"
#include "maths/random.hpp"
#include "measure/surface_faults.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace backcull::tools {
namespace {

using namespace test;

constexpr Box cube{{-1, -1, -1}, {1, 1, 1}};

std::vector<Vector3> eyes_in(const Box& region, std::size_t count, const Matrix4& transform = {}) {
  Random random(7);
  std::vector<Vector3> eyes(count);
  for (Vector3& eye : eyes) eye = transform_point(transform, random.point_in(region));
  return eyes;
}

/// Five standard deviations of an estimate of `p`, and one sample.
double sampling_error(double p, std::size_t samples) {
  const auto count = static_cast<double>(samples);
  return 5 * std::sqrt(p * (1 - p) / count) + 1 / count;
}

TEST(Probability, IsExactForVolumesWithAFormula) {
  // All eight planes coincide: z ≤ 0.5.
  EXPECT_NEAR(exact_probability({.n = {0, 0, 1}, .m = {0, 0, 1}, .d_min = 0.5}, cube), 0.75, 1e-12);
  // The octahedron |x| + |y| + |z| ≤ 1.
  EXPECT_NEAR(exact_probability({.n = {-1, -1, -1}, .m = {1, 1, 1}, .d_min = 1}, cube), 1.0 / 6,
              1e-12);
  // The pyramid |x| + |y| + z ≤ d, with its tip at the origin and then behind it.
  const Cluster pyramid{.n = {-1, -1, 1}, .m = {1, 1, 1}};
  EXPECT_NEAR(exact_probability(pyramid, cube), 1.0 / 12, 1e-12);
  Cluster moved = pyramid;
  moved.d_min = -0.5;
  EXPECT_NEAR(exact_probability(moved, cube), 1.0 / 96, 1e-12);
}

TEST(Probability, HandlesPlanesOnTheRegionsFacesAndFarOrigins) {
  const auto below = [](double z, const Vector3& origin) {
    return Cluster{.origin = origin, .n = {0, 0, 1}, .m = {0, 0, 1}, .d_min = z - origin[2]};
  };
  for (const Vector3& origin : {Vector3{}, Vector3{1, 1, 1}, Vector3{-1, 0, -1}, {900, -40, 7}}) {
    EXPECT_NEAR(exact_probability(below(1, origin), cube), 1, 1e-9);
    EXPECT_NEAR(exact_probability(below(0, origin), cube), 0.5, 1e-9);
    EXPECT_NEAR(exact_probability(below(-1, origin), cube), 0, 1e-9);
  }
}

TEST(Probability, IsDefinedForDegenerateBoundsAndRegions) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  EXPECT_EQ(exact_probability({}, cube), 1);
  EXPECT_EQ(exact_probability({.d_min = -1}, cube), 0);
  EXPECT_EQ(exact_probability({.n = {-1, -1, -1}, .m = {1, 1, 1}, .d_min = -infinity}, cube), 0);
  EXPECT_EQ(exact_probability({.n = {-1, -1, -1}, .m = {1, 1, 1}, .d_min = infinity}, cube), 1);
  EXPECT_EQ(exact_probability({}, Box{}), 0);
  EXPECT_EQ(exact_probability({}, cube, scaling({1, 0, 1})), 0);
}

TEST(Probability, SamplingAgreesWithClippingUnderAnyTransform) {
  const Matrix4 skewed =
      product(product(translation({0.3, -1, 0}), scaling({-3, 1, 2})), rotation({1, 2, 3}, 1));
  const Baked baked = bake_finely(torus_knot(64));
  for (const Matrix4& transform : {Matrix4{}, skewed}) {
    const std::vector<Vector3> eyes = eyes_in(cube, 20'000, transform);
    double sum = 0;
    for (const Cluster& cluster : value_or_throw(list_clusters(baked.mesh()))) {
      const double exact = exact_probability(cluster, cube, transform);
      ASSERT_NEAR(sampled_probability(cluster, eyes), exact, sampling_error(exact, eyes.size()));
      sum += exact;
    }
    EXPECT_GT(sum / baked.mesh().cluster_count, 0.1);
  }
}

// The baker steers by the share of 1,024 viewpoints from which every triangle faces away. Stored
// bounds can only lose against that.
TEST(Probability, TheEstimateFromTrianglesBoundsTheExactValueClosely) {
  const Baked baked = bake_finely(torus_knot(32));
  const Box region{{-4, -4, -4}, {4, 4, 4}};
  const std::vector<Cluster> clusters = value_or_throw(list_clusters(baked.mesh()));
  std::vector<double> estimates(clusters.size());
  for (const Vector3& eye : eyes_in(region, 1024)) {
    const std::vector<Verdict> verdicts = judge(baked.mesh(), look_at(eye));
    for (std::size_t c = 0; c < clusters.size(); ++c) {
      const auto first = verdicts.begin() + clusters[c].range.first_triangle;
      if (std::all_of(first, first + clusters[c].range.triangle_count,
                      [](const Verdict& verdict) { return verdict.facing <= 0; })) {
        estimates[c] += 1.0 / 1024;
      }
    }
  }
  double loss = 0;
  for (std::size_t c = 0; c < clusters.size(); ++c) {
    const double exact = exact_probability(clusters[c], region);
    ASSERT_GE(estimates[c], exact - sampling_error(exact, 1024));
    loss += (estimates[c] - exact) / static_cast<double>(clusters.size());
  }
  EXPECT_LT(loss, 0.1);
}

TEST(Probability, AFlatSceneIsCulledFromHalfOfEachRegion) {
  const Baked baked = bake_finely(grid(4));
  const ClusterTable table = cluster_table(baked.asset, 4);
  ASSERT_FALSE(table[0].empty());
  for (const ClusterFigures& cluster : table[0]) {
    EXPECT_NEAR(cluster.p_orbit, 0.5, 0.05);
    EXPECT_NEAR(cluster.p_scene, 0.5, 0.02);
    EXPECT_NEAR(cluster.p_near, 0.5, 0.02);
  }
}

TEST(Probability, TheScenesBoxIsTakenInEachInstancesOwnSpace) {
  // Squares that face +z at z = 0, 1 and 4 are culled from none, a quarter and all of the box.
  Model model{.meshes = {grid(1), grid(1)}};
  model.instances = {{.mesh = 1},
                     {.mesh = 0, .world_from_object = translation({0, 0, 1})},
                     {.mesh = 1, .world_from_object = translation({0, 0, 4})}};
  const ClusterTable table = cluster_table(bake_finely(model).asset, 4);
  EXPECT_NEAR(table[0].at(0).p_scene, 0.25, 0.005);
  EXPECT_NEAR(table[1].at(0).p_scene, 0.5, 0.005);
}

SurfaceFaults surface_of(const ModelMesh& mesh, Winding winding = Winding::ccw) {
  return examine_surface(
      {.winding = winding, .indices = mesh.indices, .positions = mesh.positions});
}

TEST(SurfaceFaults, FindsNoFaultInASolidWithSeams) {
  const SurfaceFaults surface = surface_of(box(2));
  EXPECT_EQ(surface.open_edges, 0U);
  EXPECT_EQ(surface.inconsistent_edges, 0U);
  EXPECT_EQ(surface.inside_out_triangles, 0U);
  EXPECT_EQ(surface.zero_area_triangles, 0U);
}

TEST(SurfaceFaults, CountsTheEdgesOfAFlippedTriangle) {
  ModelMesh mesh = box(2);
  std::swap(mesh.indices[0], mesh.indices[1]);
  EXPECT_EQ(surface_of(mesh).inconsistent_edges, 3U);
}

TEST(SurfaceFaults, CountsOpenEdgesAndTrianglesWithoutArea) {
  ModelMesh mesh = grid(2);
  EXPECT_EQ(surface_of(mesh).open_edges, 8U);
  add_triangle(mesh, {5, 0, 0}, {5, 0, 0}, {6, 0, 0});
  add_triangle(mesh, {5, 1, 0}, {6, 1, 0}, {7, 1, 0});
  EXPECT_EQ(surface_of(mesh).zero_area_triangles, 2U);
}

TEST(SurfaceFaults, FindsShellsThatAreInsideOut) {
  EXPECT_EQ(surface_of(flipped(box())).inside_out_triangles, 12U);
  EXPECT_EQ(surface_of(box(), Winding::cw).inside_out_triangles, 12U);
  EXPECT_EQ(surface_of(flipped(box()), Winding::cw).inside_out_triangles, 0U);

  ModelMesh holed = flipped(box(4));
  holed.indices.resize(holed.indices.size() - 3);
  EXPECT_EQ(surface_of(holed).inside_out_triangles, 191U);

  const ModelMesh mirrored =
      transformed(box(), product(translation({9, 0, 0}), scaling({-1, 1, 1})));
  EXPECT_EQ(surface_of(merged(box(3), mirrored)).inside_out_triangles, 12U);
}

TEST(SurfaceFaults, DoesNotTakeCavitiesOrSheetsForInsideOut) {
  const ModelMesh cavity = flipped(transformed(box(), scaling({0.5, 0.5, 0.5})));
  EXPECT_EQ(surface_of(merged(box(), cavity)).inside_out_triangles, 0U);
  const SurfaceFaults sheet = surface_of(merged(grid(), flipped(grid())));
  EXPECT_EQ(sheet.inside_out_triangles, 0U);
  EXPECT_EQ(sheet.inconsistent_edges, 0U);
  EXPECT_EQ(surface_of(soup()).inside_out_triangles, 0U);
}

}  // namespace
}  // namespace backcull::tools
