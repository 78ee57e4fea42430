// The promise: no visible triangle is lost, by any stage on any instruction set. Each test also
// asks that culling rejects something, since keeping everything would pass otherwise.
#include "layout/cull_layout.hpp"
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace backcull::test {
namespace {

/// The least part of the hidden triangles that the cluster stage must reject.
void expect_conservative(const Mesh& mesh, std::span<const Shot> shots, double least = 0.3) {
  const Survey result = survey(mesh, shots);
  EXPECT_EQ(result.first_loss, "");
  EXPECT_GT(result.visible, 0U) << mesh.name;
  EXPECT_GE(result.clusters.rejected, least) << mesh.name;
  EXPECT_GE(result.masks.rejected, result.clusters.rejected) << mesh.name;
  EXPECT_GE(result.exact.rejected, result.clusters.rejected) << mesh.name;
}

void expect_conservative(const Baked& baked, const Matrix4& world_from_object = {},
                         double least = 0.3) {
  expect_conservative(baked.mesh(), mixed_shots(baked.mesh(), 16, 1, world_from_object), least);
}

/// Bounds around one triangle have no slack, so only the rounding margin protects them.
BakeOptions one_triangle_each() {
  return {.max_triangles = 1};
}

TEST(Oracle, JudgesATriangleWhoseAnswersAreKnown) {
  const std::vector<float> positions{-1, -1, 0, 1, -1, 0, 0, 1, 0};
  const std::vector<std::uint32_t> indices{0, 1, 2};
  const Mesh mesh{.indices = indices, .positions = positions};
  for (const Convention& convention : conventions()) {
    for (const double ortho : {0.0, 0.5}) {
      const Lens lens{.fov = 5, .ortho = ortho, .near = 1, .far = 10, .convention = convention};
      const auto verdict = [&](const Vector3& eye, const Vector3& target) {
        return judge(mesh, look_at(eye, target, lens))[0];
      };
      EXPECT_TRUE(verdict({0, 0, 5}, {}).visible);  // No corner is in view, only the middle.
      EXPECT_EQ(verdict({0, 0, -5}, {}).facing, -1);
      EXPECT_EQ(verdict({5, 0, 0}, {}).facing, 0);
      EXPECT_FALSE(verdict({0, 0, 0.9}, {}).in_view);
      EXPECT_TRUE(verdict({0, 0, 1.1}, {}).in_view);
      EXPECT_FALSE(verdict({0, 0, 10.1}, {}).in_view);
      EXPECT_FALSE(verdict({0, 0, 5}, {0, 0, 6}).in_view);
      EXPECT_FALSE(verdict({0.9, 0.9, 5}, {0.9, 0.9, 0}).in_view);  // No one plane excludes it.
    }
  }
}

TEST(Conservative, OnEveryKindOfShape) {
  for (const ModelMesh& shape : {sphere(), torus_knot(), box(6), grid()}) {
    expect_conservative(bake_finely(shape));
  }
  expect_conservative(bake_finely(soup()), {}, 0.1);
}

TEST(Conservative, WithSmallAndLargeClusters) {
  for (const double test_cost : {0.0, 8.0, 500.0}) {
    expect_conservative(bake_finely(torus_knot(64), {.test_cost = test_cost}), {}, 0.01);
  }
}

TEST(Conservative, InADeepHierarchy) {
  const Baked baked = bake_finely(torus_knot(1024), {.max_triangles = 2});
  expect_conservative(baked.mesh(), mixed_shots(baked.mesh(), 3, 2));
}

TEST(Conservative, FromOnAndJustOffTrianglePlanes) {
  Random random(3);
  for (const ModelMesh& shape : {box(2), transformed(box(2), tilt()), sphere(4), soup(60)}) {
    for (const BakeOptions& options : {BakeOptions{}, one_triangle_each()}) {
      const Baked baked = bake_finely(shape, options);
      expect_conservative(baked.mesh(), edge_on_shots(baked.mesh(), 300, random), 0.01);
    }
  }
}

// The float bounds of a node are as tight as a cluster's only where it holds one plane.
TEST(Conservative, FromJustOffThePlaneOfAWholeMesh) {
  Random random(12);
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const Baked baked = bake_finely(soup(1, seed));
    expect_conservative(baked.mesh(), edge_on_shots(baked.mesh(), 100, random), 0.01);
  }
}

TEST(Conservative, WithVerticesBarelyInView) {
  Random random(4);
  for (const ModelMesh& shape : {box(2), soup(60)}) {
    const Baked baked = bake_finely(shape, one_triangle_each());
    expect_conservative(baked.mesh(), border_shots(baked.mesh(), 400, random));
  }
}

TEST(Conservative, InPlainOrderAndAtTheDefaultCosts) {
  const Baked plain = bake(merged(box(12), torus_knot(32)), {.draw_cost = 1000});
  ASSERT_TRUE(plain.mesh().plain_order);
  expect_conservative(plain, {}, 0);
  expect_conservative(bake(sphere(32)), {}, 0.3);
}

TEST(Conservative, OnSlivers) {
  for (const BakeOptions& options : {BakeOptions{}, one_triangle_each()}) {
    const Baked baked = bake_finely(slivers(150), options);
    expect_conservative(baked.mesh(), mixed_shots(baked.mesh(), 100, 5), 0.1);
  }
}

TEST(Conservative, AtScalesFromAMillionthToAMillion) {
  const Baked unit = bake_finely(torus_knot(48));
  for (const double scale : {1e-6, 1e-3, 1e3, 1e6}) {
    SCOPED_TRACE(scale);
    const Matrix4 resize = product(scaling({scale, scale, scale}), tilt());
    expect_conservative(bake_finely(transformed(torus_knot(48), resize)));
    expect_conservative(unit, resize);
  }
}

TEST(Conservative, WhereFloatProductsUnderflowOrOverflow) {
  for (const double scale : {1e-36, 1e-21, 1e-14, 1e14, 1e21, 1e36}) {
    SCOPED_TRACE(scale);
    expect_conservative(bake_finely(transformed(sphere(6), scaling({scale, scale, scale}))), {}, 0);
  }
}

#ifdef __SSE2__
TEST(Conservative, WhenTheCallerFlushesDenormalsToZero) {
  for (const double scale : {1e-36, 1e-28, 1e-19, 1.0}) {
    SCOPED_TRACE(scale);
    const Baked baked = bake_finely(transformed(slivers(100), scaling({scale, scale, scale})));
    const std::vector<Shot> shots = mixed_shots(baked.mesh(), 16, 11);
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | 0x8040);  // Both results and inputs.
    expect_conservative(baked.mesh(), shots, 0);
    _mm_setcsr(mode);
  }
}
#endif

TEST(Conservative, FromFarAway) {
  const Baked baked = bake_finely(torus_knot(48));
  Random random(6);
  std::vector<Shot> shots;
  for (int power = 1; power <= 24; ++power) {
    const double distance = std::pow(3, power);
    const Vector3 eye =
        transform_point(scaling({distance, distance, distance}), random.direction());
    shots.push_back({look_at(eye, {}, {.fov = 100 / distance, .near = distance / 10})});
  }
  expect_conservative(baked.mesh(), shots);
}

TEST(Conservative, ForEitherWindingAndEitherFace) {
  for (const Winding baked_as : {Winding::ccw, Winding::cw}) {
    const Baked baked = bake_finely(torus_knot(48), {.winding = baked_as});
    for (const std::optional<Winding> winding :
         {std::optional<Winding>(), {Winding::ccw}, {Winding::cw}}) {
      for (const Face face : {Face::back, Face::front}) {
        std::vector<Shot> shots = mixed_shots(baked.mesh(), 6, 7);
        for (Shot& shot : shots) {
          shot.view.winding = winding;
          shot.view.cull_face = face;
        }
        expect_conservative(baked.mesh(), shots);
      }
    }
  }
}

TEST(Conservative, WithClipPlanes) {
  const Baked baked = bake_finely(torus_knot(48));
  Random random(8);
  std::vector<Shot> shots = random_shots(baked.mesh(), 32, random, tilt());
  std::vector<std::vector<Plane>> planes(shots.size());
  for (std::size_t i = 0; i < shots.size(); ++i) {
    while (planes[i].size() <= i % View::max_clip_planes) {
      const Vector3 normal = random.direction();
      planes[i].push_back({normal[0], normal[1], normal[2], random.uniform(0.3, 1.5)});
    }
    shots[i].view.clip_planes = planes[i];
  }
  expect_conservative(baked.mesh(), shots);
}

/// The triangles that the cluster stage loses once `damage` has edited each group of a copy of a
/// sphere's cull data.
std::uint64_t lost_after(const std::function<void(layout::Node)>& damage) {
  static const Baked baked = bake_finely(sphere(), one_triangle_each());
  Mesh mesh = baked.mesh();
  std::vector<std::byte> copy(mesh.cull_data.begin(), mesh.cull_data.end());
  copy.resize(copy.size() + layout::overread);
  mesh.cull_data = std::span(copy).first(mesh.cull_data.size());
  layout::for_each_group(layout::root(mesh), [&](layout::Node group, auto) { damage(group); });
  return survey(mesh, mixed_shots(mesh, 96, 10)).clusters.lost;
}

TEST(Survey, NoticesABoundThatIsSlightlyWrong) {
  const auto lower_clusters = [](std::uint32_t field) {
    return [field](layout::Node group) {
      auto* words = const_cast<std::int16_t*>(group.cluster_field(field));
      for (std::uint32_t i = 0; i < group.cluster_count(); ++i) {
        if (words[i] > -32000) words[i] -= 512;  // The upper end, by 1/64.
      }
    };
  };
  const auto shrink_blocks = [](layout::Node group) {
    auto* halves = const_cast<float*>(group.child_field(layout::child::box_half));
    for (std::uint32_t i = 0; i < 3 * group.child_count(); ++i) halves[i] *= 0.98F;
  };
  EXPECT_EQ(lost_after([](layout::Node) {}), 0U);
  EXPECT_GT(lost_after(lower_clusters(layout::cluster::plane)), 0U);
  EXPECT_GT(lost_after(lower_clusters(layout::cluster::box)), 0U);
  EXPECT_GT(lost_after(shrink_blocks), 0U);
}

// Ways in which other cullers have lost geometry.

TEST(Pitfall, MirroredInstance) {
  const Baked baked = bake_finely(torus_knot(48));
  for (const Vector3& signs : {Vector3{-1, 1, 1}, Vector3{1, -2, -1}, Vector3{-1, -1, -3}}) {
    expect_conservative(baked, product(tilt(), scaling(signs)));
  }
}

TEST(Pitfall, HundredfoldDiagonalStretchAndShear) {
  Matrix4 stretch;
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column < 3; ++column) stretch(row, column) += 33;
  }
  Matrix4 shear;
  shear(0, 1) = 5;
  shear(2, 0) = -3;
  const Baked baked = bake_finely(torus_knot(48));
  for (const Matrix4& transform : {stretch, shear, product(shear, stretch)}) {
    expect_conservative(baked, transform);
  }
}

TEST(Pitfall, OrthographicViewOfAnOffCentreObject) {
  const Baked baked = bake_finely(transformed(sphere(), translation({40, -25, 0})));
  std::vector<Shot> shots;
  for (const Convention& convention : conventions()) {
    const Lens lens{.ortho = 100, .far = 10, .convention = convention};
    shots.push_back({look_at({0, 0, 3}, {}, lens)});
    shots.push_back({look_at({0, 0, 3}, {}, lens), translation({-80, 0, 0})});
  }
  expect_conservative(baked.mesh(), shots);
}

TEST(Pitfall, InfiniteFarPlaneAndReversedZ) {
  const Baked baked = bake_finely(sphere());
  std::vector<Shot> shots;
  for (const Convention& convention : conventions()) {
    for (const double distance : {2.0, 1e3, 1e7}) {
      shots.push_back(
          {look_at({}, {1, 0, 0}, {.convention = convention}), translation({distance, 0, 0})});
    }
  }
  expect_conservative(baked.mesh(), shots);
}

TEST(Pitfall, DepthRangesPutTheNearAndFarPlanesInTheSamePlace) {
  const Baked baked = bake_finely(grid());
  for (const Convention& convention : conventions()) {
    for (const double ortho : {0.0, 4.0}) {
      const Lens lens{.ortho = ortho, .near = 4, .far = 20, .convention = convention};
      const auto kept = [&](double distance) {
        return triangles_in(cull_ranges(baked.mesh(), View(look_at({0, 0, distance}, {}, lens))));
      };
      EXPECT_EQ(kept(3.9), 0U);
      EXPECT_EQ(kept(4.01), baked.mesh().triangle_count);
      EXPECT_EQ(kept(19.99), baked.mesh().triangle_count);
      EXPECT_EQ(kept(20.1), 0U);
    }
  }
}

TEST(Pitfall, CameraAndObjectFarFromTheOrigin) {
  const Matrix4 far_away = product(translation({35000, -20000, 35000}), tilt());
  expect_conservative(bake_finely(torus_knot(48)), far_away);
  expect_conservative(bake_finely(transformed(torus_knot(48), far_away)));
  expect_conservative(bake_finely(transformed(soup(100), far_away), one_triangle_each()));
}

TEST(Pitfall, SheetOfCoincidentOppositeFaces) {
  ModelMesh shared_vertices = transformed(grid(5), tilt());
  const ModelMesh reverse = flipped(shared_vertices);
  expect_conservative(bake_finely(merged(shared_vertices, reverse)), {}, 0.1);
  shared_vertices.indices.insert(shared_vertices.indices.end(), reverse.indices.begin(),
                                 reverse.indices.end());
  expect_conservative(bake_finely(shared_vertices), {}, 0.1);
  expect_conservative(bake_finely(shared_vertices, {.test_cost = 1000}), {}, 0);
}

TEST(Pitfall, DoubleSidedFoliage) {
  ModelMesh leaves = soup();
  leaves.double_sided = true;
  expect_conservative(bake_finely(leaves), {}, 0.1);
}

TEST(Pitfall, AnimatedMeshIsNotCulledByItsRestPose) {
  ModelMesh actor = sphere();
  actor.deforming = true;
  const Baked baked = bake_finely(actor);
  expect_conservative(baked, {}, 0);
  const Shot looking_away{look_at({0, 0, 5}, {0, 0, 9})};
  expect_conservative(baked.mesh(), {&looking_away, 1}, 0);
}

TEST(Pitfall, RepeatedIndexInANearlyFullCluster) {
  ModelMesh shape = sphere(8);
  const std::vector<std::uint32_t> indices = shape.indices;
  for (std::size_t i = 0; i < indices.size(); i += 9) {
    shape.indices.insert(shape.indices.end(), {indices[i], indices[i + 1], indices[i + 1]});
  }
  for (const std::uint32_t limit : {3U, 4U, 7U, 64U}) {
    const Baked baked = bake_finely(shape, {.test_cost = 20, .max_vertices = limit});
    EXPECT_EQ(baked.mesh().indices.size(), shape.indices.size());
    expect_conservative(baked, {}, 0.1);
  }
}

TEST(Pitfall, TwoPatchesFarApartInOneCluster) {
  const ModelMesh patches = merged(grid(2), transformed(grid(2), translation({3, 0, -100})));
  const Baked baked = bake_finely(patches, {.test_cost = 1e6});
  ASSERT_EQ(baked.mesh().cluster_count, 1U);
  std::vector<Shot> shots = mixed_shots(baked.mesh(), 16, 9);
  // Between the two, the eye is behind one patch and in front of the other.
  for (const double z : {-1.0, -50.0, -99.0}) shots.push_back({look_at({3, 0, z}, {3, 0, -100})});
  expect_conservative(baked.mesh(), shots, 0);
}

}  // namespace
}  // namespace backcull::test
