// Normal masks, the exact test and index output. conservative_test.cpp runs both stages too.
#include "layout/cull_layout.hpp"
#include "layout/normal_class.hpp"
#include "maths/face_normal.hpp"
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <numeric>
#include <set>

namespace backcull::test {
namespace {

View view_from(const Vector3& eye, const Tests& tests) {
  ViewOptions options = look_at(eye);
  options.tests = tests;
  return View(options);
}

constexpr Tests masks_only{.frustum = false, .masks = true};
constexpr Tests exact_only{.frustum = false, .exact = true};

/// A triangle for each corner of each cell, whose normal is exactly that corner.
ModelMesh cell_corner_triangles(int grid) {
  ModelMesh mesh{.name = "cell corners"};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (int u = -grid; u <= grid; u += 2) {
      for (int v = -grid; v <= grid; v += 2) {
        Vector3 b{};
        Vector3 c{};
        b[(axis + 1) % 3] = c[(axis + 2) % 3] = grid;
        b[axis] = -u;
        c[axis] = -v;
        add_triangle(mesh, {}, b, c);
        add_triangle(mesh, {}, c, b);
      }
    }
  }
  return mesh;
}

template <class Index>
std::vector<Index> indices_in(std::span<const std::uint32_t> indices,
                              std::span<const Range> ranges) {
  std::vector<Index> result;
  for (const Range& range : ranges) {
    for (const std::uint32_t index :
         indices.subspan(3 * range.first_triangle, 3 * range.triangle_count)) {
      result.push_back(static_cast<Index>(index));
    }
  }
  return result;
}

/// Expects cull_indices() to write the triangles of `ranges`, given any buffer that holds them.
template <class Index>
void expect_indices(const Mesh& mesh, const View& view, std::span<const std::uint32_t> source,
                    std::span<const Range> ranges, const MeshArrays* geometry = nullptr) {
  const std::vector<Index> expected = indices_in<Index>(source, ranges);
  for (const std::size_t room : {max_indices(mesh), expected.size(), expected.size() / 2}) {
    constexpr Index guard = 0xFFFF;
    std::vector<Index> buffer(room + 200, guard);
    const IndexResult result =
        cull_indices(mesh, view, {}, std::span(buffer).first(room), {.geometry = geometry});
    EXPECT_EQ(std::count(buffer.begin() + room, buffer.end(), guard), 200);
    const bool fits = room >= expected.size();
    EXPECT_EQ(result.status, fits ? IndexStatus::ok : IndexStatus::buffer_too_small);
    buffer.resize(result.count);
    EXPECT_TRUE(fits ? buffer == expected : buffer.empty()) << room;
  }
}

TEST(FaceNormal, IsZeroExactlyWhenThereIsNoArea) {
  const auto normal_of = [](std::array<float, 9> p) { return face_normal(&p[0], &p[3], &p[6]); };
  EXPECT_EQ(normal_of({1, 1, 1, 3, 1, 1, 1, 4, 1}), (Vector3{0, 0, 6}));
  EXPECT_EQ(normal_of({0x3p-70F, 0x5p-70F, 0, 3, 5, 0, 0x3p30F, 0x5p30F, 0}), Vector3{});
  // In double, the first corner vanishes from both edges, which then look parallel.
  EXPECT_EQ(normal_of({0x1p-80F, 0, 0, 1, 1, 0, 2, 2, 0}), (Vector3{0, 0, -0x1p-80}));
}

TEST(NormalClass, HoldsItsNormalAndEveryClassIsUsed) {
  Random random(1);
  for (const std::uint32_t grid : {1U, 2U, 7U, 18U}) {
    std::set<std::uint16_t> codes;
    for (std::uint32_t i = 0; i < 300 * grid * grid; ++i) {
      const Vector3 normal = random.direction();
      const double length =
          std::max({std::abs(normal[0]), std::abs(normal[1]), std::abs(normal[2])});
      const std::uint16_t code = normal_class(normal, grid);
      const Box cell = class_normals(code, grid);
      for (std::size_t k = 0; k < 3; ++k) {
        ASSERT_TRUE(cell.low[k] <= normal[k] / length && normal[k] / length <= cell.high[k]);
      }
      codes.insert(code);
    }
    EXPECT_EQ(codes.size(), 6 * grid * grid);
  }
}

TEST(Masks, StayConservativeOnCellBordersCubeEdgesAndCorners) {
  Random random(2);
  for (std::uint32_t grid = 1; grid <= layout::max_mask_grid; ++grid) {
    const Baked baked = bake_finely(cell_corner_triangles(static_cast<int>(grid)),
                                    {.test_cost = 1000, .mask_grid = grid});
    std::vector<Shot> shots = edge_on_shots(baked.mesh(), 16, random);
    for (std::size_t i = 0; i < shots.size(); i += 2) shots[i].view.cull_face = Face::front;
    const Survey result = survey(baked.mesh(), shots);
    EXPECT_EQ(result.first_loss, "") << grid;
    // A cube face spans so much that from most directions none faces away entirely.
    EXPECT_TRUE(grid == 1 || result.masks.rejected > result.clusters.rejected) << grid;
  }
}

TEST(Masks, StayConservativeWithTheEyeInsideLargeClusters) {
  Random random(5);
  for (const double spread : {1.0, 1e-3, 1e-6}) {  // A far triangle makes the rest tiny.
    ModelMesh shape = soup(200);
    const Baked near = bake_finely(shape);
    add_triangle(shape, {1 / spread, 0, 0}, {1 / spread, 1, 0}, {1 / spread, 0, 1});
    const Baked baked = bake_finely(shape, {.test_cost = 1000, .max_triangles = 5});
    const Baked whole = bake_finely(shape, {.test_cost = 1e6});
    std::vector<Shot> shots = edge_on_shots(near.mesh(), 100, random);
    for (std::size_t i = 0; i < shots.size(); i += 2) shots[i].view.cull_face = Face::front;
    for (const Mesh& mesh : {baked.mesh(), whole.mesh()}) {
      const Survey result = survey(mesh, shots);
      EXPECT_EQ(result.first_loss, "") << spread;
      EXPECT_GT(result.masks.rejected, result.clusters.rejected) << spread;
    }
  }
}

/// The most that n·(eye − p) can be for a triangle with this code in this box.
double most_facing(std::uint16_t code, std::uint32_t grid, const Box& box, const Vector3& eye) {
  const Box cell = class_normals(code, grid);
  const int layer = (code + 4) % 8 - 4;
  double most = -layer / 4.0 * class_reach(cell, box);
  for (std::size_t k = 0; k < 3; ++k) {
    const double ray = eye[k] - (box.low[k] + box.high[k]) / 2;
    most += std::max(cell.low[k] * ray, cell.high[k] * ray);
  }
  return most;
}

TEST(Masks, MatchThePlainBackTableOfEachCluster) {
  Random random(3);
  for (const std::uint32_t grid : {3U, 18U}) {
    const Baked baked = bake_finely(torus_knot(48), {.test_cost = 6, .mask_grid = grid});
    const Mesh& mesh = baked.mesh();
    const std::vector<Cluster> clusters = *list_clusters(mesh);
    for_each_target([&](const char* target) {
      const Vector3 eye = random.point_in({{-3, -3, -3}, {3, 3, 3}});
      const auto kept_by = [&](const Tests& tests) {
        return covered(cull_ranges(mesh, view_from(eye, tests)), mesh.triangle_count);
      };
      const std::vector<bool> before = kept_by({.frustum = false});
      const std::vector<bool> after = kept_by(masks_only);
      EXPECT_NE(before, after);
      for (const Cluster& cluster : clusters) {
        for (std::uint32_t i = 0; i < cluster.range.triangle_count; ++i) {
          const std::uint32_t t = cluster.range.first_triangle + i;
          if (!before[t]) continue;
          // Fixed point may keep what the table rejects narrowly, but never the reverse.
          const double most = most_facing(mesh.masks[t], grid, cluster.box, eye);
          ASSERT_TRUE(after[t] ? most > -0.2 / grid : most < 0)
              << target << ' ' << t << ' ' << most;
        }
      }
    });
  }
}

TEST(Masks, TakeAnyCodeAndWrongOnesAreNoticed) {
  const Baked baked = bake_finely(sphere(), {.test_cost = 20});
  Mesh mesh = baked.mesh();
  Random random(4);
  std::vector<std::uint16_t> codes(mesh.triangle_count + layout::overread);
  for (std::uint16_t& code : codes) code = static_cast<std::uint16_t>(random.below(0x10000));
  mesh.masks = std::span(codes).first(mesh.triangle_count);
  const Survey result = survey(mesh, random_shots(mesh, 8, random));
  EXPECT_EQ(result.clusters.lost, 0U);
  EXPECT_GT(result.masks.lost, 0U);
}

TEST(Stages, DoNothingWithoutTheirData) {
  const Baked baked = bake_finely(torus_knot(48), {.mask_grid = 0, .geometry = false});
  EXPECT_EQ(cull_ranges(baked.mesh(), view_from({1, 2, 3}, {.masks = true, .exact = true})),
            cull_ranges(baked.mesh(), view_from({1, 2, 3}, {})));
}

TEST(Stages, DropTrianglesWithoutArea) {
  ModelMesh shape = soup(40);
  for (int i = 1; i <= 8; ++i) {
    const double x = i / 8.0;
    add_triangle(shape, {x, 0, 0}, {x, 0, 0}, {0, x, 0});
    add_triangle(shape, {0, x, 0}, {x, 0, 0}, {x, 0, 0});
    add_triangle(shape, {-x, -x, x}, {0, 0, x}, {0.375, 0.375, x});
  }
  const Baked baked = bake_finely(shape, {.test_cost = 1e6});
  const std::vector<Verdict> verdicts = judge(baked.mesh(), look_at({1, 2, 3}));
  for_each_target([&](const char* target) {
    for (const Tests& tests : {masks_only, exact_only}) {
      const auto kept = covered(cull_ranges(baked.mesh(), view_from({1, 2, 3}, tests)), 64);
      for (std::size_t t = 0; t < kept.size(); ++t) {
        EXPECT_FALSE(kept[t] && verdicts[t].facing == 0) << target << ' ' << t;
      }
    }
  });
}

TEST(Exact, DropsTrianglesWithoutAreaFromSurfacesThatFaceTheEye) {
  for (const std::uint32_t cells : {2U, 60U}) {  // One group, and whole subtrees.
    ModelMesh shape = grid(cells);
    const std::vector<std::uint32_t> indices = shape.indices;
    for (std::size_t i = 0; i < indices.size(); i += 6) {
      shape.indices.insert(shape.indices.end(), {indices[i], indices[i + 1], indices[i + 1]});
    }
    // In plain order, they share clusters with the others.
    const Baked baked = bake(shape, {.test_cost = 1000, .max_triangles = 12, .draw_cost = 1e6});
    const std::vector<Verdict> verdicts = judge(baked.mesh(), look_at({0, 1, 5}));
    for_each_target([&](const char* target) {
      Counters counters;
      const std::vector<Range> ranges =
          cull_ranges(baked.mesh(), view_from({0, 1, 5}, exact_only), {}, &counters);
      EXPECT_TRUE(lost_triangles(verdicts, ranges).empty()) << target;
      EXPECT_EQ(triangles_in(ranges), 2 * cells * cells) << target;
      EXPECT_EQ(counters.triangles_kept, 2 * cells * cells) << target;
      EXPECT_GT(counters.rejected_by_exact, 0U) << target;
    });
  }
}

TEST(Exact, KeepsOnlyFrontFacesEvenAmongSlivers) {
  for (const ModelMesh& shape : {torus_knot(48), slivers()}) {
    const Baked baked = bake_finely(shape, {.test_cost = 4});
    const std::vector<Verdict> verdicts = judge(baked.mesh(), look_at({1, 2, 3}));
    for_each_target([&](const char* target) {
      const std::vector<Range> ranges = cull_ranges(baked.mesh(), view_from({1, 2, 3}, exact_only));
      const std::vector<bool> kept = covered(ranges, verdicts.size());
      for (std::size_t t = 0; t < kept.size(); ++t) {
        ASSERT_EQ(kept[t], verdicts[t].facing > 0) << target << ' ' << t;
      }
    });
  }
}

TEST(Exact, DropsTrianglesOutsideOnePlaneOnDoubleSidedMeshesToo) {
  for (const Sides sides : {Sides::single_sided, Sides::double_sided}) {
    const Baked baked = bake_finely(grid(16), {.sides = sides, .test_cost = 1000});
    for_each_target([&](const char* target) {
      ViewOptions options = look_at({0, 0, 1}, {}, {.ortho = 0.49, .far = 2});
      options.tests.exact = true;
      Counters counters;
      // The view touches 4 × 4 of the 16 × 16 cells.
      EXPECT_EQ(triangles_in(cull_ranges(baked.mesh(), View(options), {}, &counters)), 32U)
          << target;
      EXPECT_EQ(counters.rejected_by_frustum, 480U) << target;
    });
  }
}

TEST(Indices, AreTheTrianglesOfTheRanges) {
  for (const ModelMesh& shape : {soup(1), box(), torus_knot(400)}) {
    const Baked baked = bake_finely(shape, {.max_triangles = 12});
    const Mesh& mesh = baked.mesh();
    for_each_target([&](const char* target) {
      SCOPED_TRACE(target);
      for (const Tests& tests : {Tests{false, false}, Tests{}, masks_only, Tests{.exact = true}}) {
        const View view = view_from({0.5, 1, 2}, tests);
        expect_indices<std::uint32_t>(mesh, view, mesh.indices, cull_ranges(mesh, view));
        expect_indices<std::uint16_t>(mesh, view, mesh.indices, cull_ranges(mesh, view));
      }
    });
  }
}

TEST(Indices, ComeFromAnEnginesOwnArrays) {
  const ModelMesh shape = torus_knot(48);
  std::vector<float> vertices;  // Two other floats, then the position, which ends the array.
  for (std::size_t i = 0; i < shape.positions.size(); i += 3) {
    vertices.insert(vertices.end(), {9, 9});
    vertices.insert(vertices.end(), &shape.positions[i], &shape.positions[i] + 3);
  }
  const std::size_t count = vertices.size() / 5;
  const Result<BakedMesh> result = bake_mesh({&vertices[2], count, 20, shape.indices});
  ASSERT_TRUE(result);
  const Baked baked = open_bytes(result->bytes);
  std::vector<Range> order;
  for (const std::uint32_t t : result->triangle_order) order.push_back({t, 1});
  const auto wide = indices_in<std::uint32_t>(shape.indices, order);
  const auto narrow = indices_in<std::uint16_t>(shape.indices, order);

  Mesh with_geometry = baked.mesh();
  with_geometry.positions = shape.positions;
  with_geometry.indices = wide;
  const View view = view_from({0.5, 1, 2}, {.masks = true, .exact = true});
  for_each_target([&](const char* target) {
    SCOPED_TRACE(target);
    for (MeshArrays geometry : {MeshArrays{&vertices[2], count, 20, wide},
                                MeshArrays{&vertices[2], count, 20, {}, narrow}}) {
      const std::vector<Range> exact = cull_ranges(with_geometry, view);
      expect_indices<std::uint32_t>(baked.mesh(), view, wide, exact, &geometry);
      expect_indices<std::uint16_t>(baked.mesh(), view, wide, exact, &geometry);

      // Without positions, or with indices that point past them, the exact test keeps everything.
      const std::vector<Range> masked = cull_ranges(baked.mesh(), view);
      EXPECT_NE(masked, exact);
      geometry.vertex_count = 1;
      expect_indices<std::uint32_t>(baked.mesh(), view, wide, masked, &geometry);
      geometry.positions = nullptr;
      expect_indices<std::uint32_t>(baked.mesh(), view, wide, masked, &geometry);
    }
  });
}

TEST(Indices, ReportWhatCannotBeWritten) {
  const Baked baked = bake_finely(box(), {.geometry = false});
  const View view = view_from({1, 2, 3}, {false, false});
  std::vector<std::uint16_t> buffer(36);
  const auto status = [&](const MeshArrays* geometry) {
    return cull_indices(baked.mesh(), view, {}, std::span(buffer), {geometry}).status;
  };
  EXPECT_EQ(status(nullptr), IndexStatus::no_indices);

  std::vector<std::uint32_t> indices(36);
  std::iota(indices.begin(), indices.end(), 65500);
  MeshArrays geometry{.vertex_count = 65536, .indices32 = indices};
  EXPECT_EQ(status(&geometry), IndexStatus::ok);
  EXPECT_EQ(buffer.back(), 65535);
  geometry.vertex_count = 65537;
  EXPECT_EQ(status(&geometry), IndexStatus::too_many_vertices);
  geometry.indices32 = geometry.indices32.first(33);
  EXPECT_EQ(status(&geometry), IndexStatus::no_indices);
}

TEST(Indices, ReportMirroringAndCount) {
  const Baked baked = bake_finely(sphere());
  std::vector<std::uint32_t> buffer(max_indices(baked.mesh()));
  Counters counters;
  const IndexResult result = cull_indices(baked.mesh(), view_from({1, 2, 3}, masks_only),
                                          scaling({-1, 1, 1}), buffer, {.counters = &counters});
  EXPECT_TRUE(result.mirrored);
  EXPECT_EQ(result.count, 3 * counters.triangles_kept);
  EXPECT_GT(counters.rejected_by_masks, 0U);
}

}  // namespace
}  // namespace backcull::test
