// BakeOptions::position_tolerance, judged on the positions that a renderer would draw.
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"

#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

struct MovedOutcome {
  std::size_t lost = 0;
  double rejected = 0;  ///< The mean part of all triangles.
};

/// Culls the mesh as it was baked, with every test, and judges it with the `drawn` positions.
MovedOutcome cull_moved(const Mesh& baked, std::span<const float> drawn) {
  Mesh moved = baked;
  moved.positions = drawn;
  const std::vector<Shot> shots = mixed_shots(moved, 40, 7);
  MovedOutcome outcome;
  for (Shot shot : shots) {
    shot.view.tests.masks = shot.view.tests.exact = true;
    for (const Face face : {Face::back, Face::front}) {
      shot.view.cull_face = face;
      const std::vector<Range> ranges = cull_ranges(baked, View(shot.view));
      outcome.lost += lost_triangles(judge(moved, shot.view), ranges).size();
      outcome.rejected += (1 - static_cast<double>(triangles_in(ranges)) / baked.triangle_count) /
                          static_cast<double>(2 * shots.size());
    }
  }
  return outcome;
}

TEST(PositionTolerance, NothingIsLostWhenEveryCoordinateMovesByAllOfIt) {
  std::uint64_t seed = 0;
  for (const ModelMesh& shape : {sphere(8), torus_knot(32), grid(6), soup(100), slivers(100)}) {
    for (const double tolerance : {1e-4, 0.01, 0.3}) {
      for (const std::uint32_t max_triangles : {0, 1}) {
        const Baked baked =
            bake_finely(shape, {.winding = ++seed % 3 == 0 ? Winding::cw : Winding::ccw,
                                .max_triangles = max_triangles,
                                .position_tolerance = tolerance});
        const Mesh& mesh = baked.mesh();
        EXPECT_EQ(cull_moved(mesh, jolted(mesh.positions, tolerance, seed)).lost, 0U) << seed;
      }
    }
  }
}

TEST(PositionTolerance, SavesWhatQuantisingLosesAndStillRejectsMost) {
  constexpr float step = 0x1p-9F;
  const ModelMesh shape = merged(torus_knot(64), slivers(50));
  const auto quantise_after = [&](double tolerance) {
    const Baked baked = bake_finely(shape, {.test_cost = 0.5, .position_tolerance = tolerance});
    std::vector<float> drawn;
    for (const float value : baked.mesh().positions)
      drawn.push_back(std::round(value / step) * step);
    return cull_moved(baked.mesh(), drawn);
  };
  const MovedOutcome without = quantise_after(0);
  const MovedOutcome with = quantise_after(step / 2);
  EXPECT_GT(without.lost, 100U);
  EXPECT_EQ(with.lost, 0U);
  EXPECT_GT(with.rejected, 0.75 * without.rejected);
}

TEST(PositionTolerance, TheExactTestTakesTheRenderersOwnPositions) {
  const Baked baked = bake_finely(torus_knot(32), {.position_tolerance = 0.02});
  Mesh moved = baked.mesh();
  const std::vector<float> drawn = jolted(moved.positions, 0.02, 1);
  moved.positions = drawn;
  ViewOptions view = look_at({1, 2, 9});
  view.tests.exact = true;
  const MeshArrays arrays{drawn.data(), moved.vertex_count, 12, moved.indices};
  std::vector<std::uint32_t> indices(max_indices(moved));
  const auto visible = std::ranges::count(judge(moved, view), true, &Verdict::visible);
  EXPECT_EQ(cull_indices(baked.mesh(), View(view), {}, indices, {&arrays}).count, 3 * visible);
}

TEST(PositionTolerance, WhatMayMoveInFrontOfAnOccluderStays) {
  const auto kept_with = [](double tolerance) {
    ViewOptions view = look_at({0, 0, 3}, {}, {.near = 1, .far = 5});
    DepthImage image(32, 32, false);
    const Baked wall =
        bake_finely(transformed(grid(1), product(translation({0, 0, 0.05}), scaling({9, 9, 1}))));
    for (const Outline& outline : outlines(wall.mesh(), view)) image.draw(outline);
    const DepthPyramid pyramid = pyramid_of(image.buffer());
    view.occluders = &pyramid;
    return triangles_in(
        cull_ranges(bake_finely(grid(1), {.position_tolerance = tolerance}).mesh(), View(view)));
  };
  EXPECT_EQ(kept_with(0.01), 0U);
  EXPECT_EQ(kept_with(0.1), 2U);
}

TEST(PositionTolerance, IsRecordedAndChecked) {
  const Baked baked = bake_finely(box(), {.position_tolerance = 0.25});
  EXPECT_EQ(baked.mesh().position_tolerance, 0.25);
  EXPECT_NEAR(baked.mesh().box.high[1], 1.25, 1e-6);
  EXPECT_EQ(baked.mesh().mask_grid, 0U);
  EXPECT_EQ(baked.asset.properties().back().value, "0.25");
  for (const double wrong : {-1.0, std::nan(""), HUGE_VAL, 1e39}) {
    const auto result = bake_model(model_of(box()), {.position_tolerance = wrong});
    ASSERT_FALSE(result) << wrong;
    EXPECT_NE(result.error().message.find("tolerance"), std::string::npos);
  }
}

}  // namespace
}  // namespace backcull::test
