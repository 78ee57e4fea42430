// Baking visibility. What it keeps is judged by a rasteriser, which shares nothing with its rays.
#include "fixture.hpp"
#include "measure/depth_frames.hpp"

#include <backcull/pvs.hpp>

#include <cmath>
#include <set>

namespace backcull::test::baking {
namespace {

double wrong_in(const Baked& baked, const std::vector<tools::Camera>& cameras) {
  return tools::measure_wrong_pixels(baked.asset, cameras).per_million;
}

std::vector<tools::Camera> orbit(const Baked& baked, std::size_t count) {
  return tools::orbit_cameras(baked.asset.box(), count, 16);
}

PvsState state_at(const Baked& baked, const Vector3& eye) {
  return find_cell(baked.asset, View(pvs_view(eye, {0.1, 0.2, 0.3}, {.near = 1e-3}))).state;
}

TEST(BakedPvs, FindsWhatShowsThroughThinCracks) {
  // About a pixel wide, and a fifth of one.
  for (const double crack : {0.01, 0.002}) {
    const Baked baked = bake_pvs(cracked_case(crack), {}, 1);
    const std::vector<tools::Camera> cameras = orbit(baked, 24);
    EXPECT_LT(wrong_in(baked, cameras), 2) << crack;
    const tools::PvsSavings savings = tools::measure_pvs(baked.asset, cameras);
    EXPECT_LT(savings.kept, 0.7 * savings.kept_without) << crack;
  }
}

TEST(BakedPvs, MoreEffortMissesFewerPixelsAndTheFileSaysHowMany) {
  const Baked hasty = bake_pvs(cracked_case(0.02), {.max_triangles = 2}, 0.01);
  const Baked careful = bake_pvs(cracked_case(0.02), {.max_triangles = 2}, 0.2);
  const double wrong = wrong_in(hasty, orbit(hasty, 16));
  EXPECT_GT(wrong, 4 * wrong_in(careful, orbit(careful, 16)));
  const double recorded = tools::recorded_wrong_pixels(hasty.asset).per_million;
  EXPECT_GT(recorded, wrong / 5);
  EXPECT_LT(recorded, wrong * 5);
}

TEST(BakedPvs, ARoomIsSeenOnlyThroughItsWindowFromNearFarAndWithoutPerspective) {
  const Baked baked = bake_pvs(house(true), {}, 0.1);
  EXPECT_GT(kept_of(2, baked, pvs_view({8, 0.2, 0})), 100);
  EXPECT_EQ(kept_of(1, baked, pvs_view({8, 0.2, 0})), 0);
  EXPECT_EQ(kept_of(2, baked, pvs_view({-8, 0.2, 0})), 0);

  std::vector<tools::Camera> cameras = orbit(baked, 18);
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    tools::Camera& camera = cameras[i];
    camera.eye = {i % 3 == 0 ? 2.3 : 6, camera.eye[1] / 10, camera.eye[2] / 10};
    camera.ortho = i % 3 == 1 ? 3 : 0;
  }
  EXPECT_LT(wrong_in(baked, cameras), 2);
}

TEST(BakedPvs, FromInsideAWallHidesTheNextRoom) {
  const Baked baked = bake_pvs(house(false), {.viewpoints = Viewpoints::inside}, 0.1);
  const ViewOptions along = pvs_view({1.7, 0.4, 0.3}, {-1, 0, 0});
  EXPECT_GT(kept_of(2, baked, along), 100);
  EXPECT_EQ(kept_of(1, baked, along), 0);
  EXPECT_LT(wrong_in(baked, tools::inside_cameras(baked.asset.box(), 12, 16)), 2);
  EXPECT_EQ(state_at(baked, {5, 0, 0}), PvsState::no_cell);
}

TEST(BakedPvs, ListedEyesGetCellsAndSoDoesTheWayBetweenThem) {
  const std::vector<Vector3> eyes{{1.6, 0.5, 0.5}, {1.6, 0.5, 0.2}, {7, 0, 0}, {0, 1e8, 0}};
  const Baked baked = bake_pvs(house(true), {.viewpoints = Viewpoints::custom, .eyes = eyes}, 0.05);
  for (const Vector3& eye : eyes) EXPECT_EQ(state_at(baked, eye), PvsState::on);
  EXPECT_EQ(state_at(baked, {1.6, 0.5, 0.35}), PvsState::on);
  EXPECT_EQ(find_cell(baked.asset, View(pvs_view({0, 5, 0}, {}, {.ortho = 5, .far = 9}))).state,
            PvsState::on);
  EXPECT_EQ(state_at(baked, {-1.6, -0.5, 0}), PvsState::no_cell);
  EXPECT_EQ(state_at(baked, {-7, 0, 0}), PvsState::no_cell);
  EXPECT_EQ(kept_of(1, baked, pvs_view(eyes[0], {-1, 0, 0})), 0);
  EXPECT_LT(wrong_in(baked, tools::pvs_cameras(baked.asset, 12, 16)), 2);
}

TEST(BakedPvs, HiddenTrianglesAreClusteredAndOrderedApartFromSeenOnes) {
  // One flat sheet, which facing alone would not part, with one half under a lid.
  Model model{{grid(48), block({0, -1.1, -0.1}, {1.1, 1.1, 0.1})},
              {{"sheet", 0, {}}, {"lid", 1, {}}}};
  const Baked baked = bake_pvs(model, {}, 0.05);
  const std::vector<bool> kept = kept_by(*Scene::create(baked.asset), pvs_view({0.3, 0.2, 5}))[0];
  EXPECT_NEAR(static_cast<double>(std::ranges::count(kept, true)), 48 * 48, 48 * 2);
  std::size_t borders = 0;
  for (std::size_t t = 1; t < kept.size(); ++t) borders += kept[t] != kept[t - 1];
  EXPECT_LE(borders, 4U);
}

TEST(BakedPvs, TheFarSideOfADoubleSidedBallIsDroppedEvenFromAnEnginesOwnArrays) {
  const ModelMesh ball = sphere(40);
  const Result<BakedMesh> arrays =
      bake_mesh({.positions = ball.positions.data(),
                 .vertex_count = ball.positions.size() / 3,
                 .indices32 = ball.indices},
                {.sides = Sides::double_sided, .pvs = pvs_baker({0.05})});
  ASSERT_TRUE(arrays);
  const Baked baked = open_bytes(arrays->bytes);
  const auto kept =
      static_cast<double>(triangles_in(cull_ranges(baked.mesh(), View(pvs_view({2, 3, 1})))));
  EXPECT_GT(kept, 0.3 * baked.mesh().triangle_count);
  EXPECT_LT(kept, 0.7 * baked.mesh().triangle_count);
  EXPECT_LE(static_cast<double>(baked.asset.pvs()->data.size()), 1.5 * baked.mesh().triangle_count);
}

TEST(BakedPvs, BitsThatPackBadlyAreSharedBetweenCellsUntilTheyFit) {
  // In a thick cloud, what each cell sees is close to noise.
  const Baked baked = bake_pvs(model_of(soup(12000)), {.max_triangles = 8}, 0.01);
  const Pvs& pvs = *baked.asset.pvs();
  EXPECT_LE(pvs.data.size(), 18000U);
  std::set<std::vector<std::uint32_t>> rows;
  for (std::size_t first = 0; first < pvs.bits.size(); first += pvs.words_per_cell) {
    rows.emplace(&pvs.bits[first], &pvs.bits[first] + pvs.words_per_cell);
  }
  EXPECT_LT(rows.size(), pvs.cell_count);
  EXPECT_GT(rows.size(), pvs.cell_count / 4);
  const double wrong = wrong_in(baked, orbit(baked, 4));
  EXPECT_LT(wrong, 3 * tools::recorded_wrong_pixels(baked.asset).per_million + 10);
}

TEST(BakedPvs, TheBytesAreTheSameAtAnyThreadCount) {
  Model model = cracked_case(0.02);
  model.meshes.push_back(sphere(4));
  model.meshes.back().see_through = true;
  model.instances.push_back({"glass", 2, translation({1, 1, 1})});
  for (const Viewpoints viewpoints : {Viewpoints::around, Viewpoints::inside}) {
    EXPECT_EQ(*bake_pvs(model, {.viewpoints = viewpoints, .threads = 1}, 0.03).bytes,
              *bake_pvs(model, {.viewpoints = viewpoints, .threads = 4}, 0.03).bytes);
  }
}

TEST(BakedPvs, ProgressRisesInSmallStepsAndAnyOfThemCanCancel) {
  std::vector<double> steps;
  double limit = 2;
  const BakeOptions options{
      .progress = [&](double done) { return steps.emplace_back(done) < limit; },
      .pvs = pvs_baker({0.02})};
  ASSERT_TRUE(bake_model(cracked_case(0.02), options));
  EXPECT_TRUE(std::ranges::is_sorted(steps));
  EXPECT_EQ(steps.back(), 1);
  for (std::size_t i = 1; i < steps.size(); ++i)
    ASSERT_LT(steps[i] - steps[i - 1], 0.1) << steps[i];
  for (const double stop : {0.01, 0.2, 0.6, 0.98}) {
    limit = stop;
    EXPECT_EQ(bake_model(cracked_case(0.02), options).error().code, ErrorCode::cancelled);
    EXPECT_LT(steps.back(), stop + 0.1);
  }
}

TEST(BakedPvs, AModelPastTheLimitIsRefusedBeforeAnyWork) {
  Model crowd{{sphere(64)}, std::vector<ModelInstance>(1100)};
  double done = 0;
  const auto result = bake_model(
      crowd, {.progress = [&](double part) { return (done = part) < 1; }, .pvs = pvs_baker()});
  ASSERT_FALSE(result);
  EXPECT_NE(result.error().message.find("cells times clusters is 134217728"), std::string::npos);
  EXPECT_EQ(done, 0);
  for (const double effort : {0.0, 101.0, std::nan("")}) {
    EXPECT_EQ(bake_model(box_in_case(), {.pvs = pvs_baker({effort})}).error().code,
              ErrorCode::invalid_argument);
  }
}

TEST(BakedPvs, OddModelsLoseNothing) {
  ModelMesh point;
  add_triangle(point, {1, 2, 3}, {1, 2, 3}, {1, 2, 3});
  EXPECT_TRUE(bake_pvs(model_of(point)).asset.pvs());
  EXPECT_TRUE(bake_pvs({{box()}, {}}).asset.pvs()) << "nothing is placed";

  Model far = box_in_case();
  for (ModelInstance& instance : far.instances)
    instance.world_from_object = translation({3e7, 0, 0});
  Model flattened = box_in_case();
  flattened.instances[0].world_from_object = scaling({1, 0, 1});
  for (const Model& model : {model_of(grid(4)), model_of(slivers(100)), far, flattened}) {
    const Baked baked = bake_pvs(model, {}, 0.03);
    EXPECT_LT(wrong_in(baked, orbit(baked, 4)), 5);
  }
}

TEST(BakedPvs, AModelOfWhichNothingIsStillIsClusteredAsWithout) {
  Model model = model_of(torus_knot(64));
  model.instances[0].motion = Motion::animated;
  EXPECT_TRUE(std::ranges::equal(bake_pvs(model).mesh().cull_data, bake(model).mesh().cull_data));
}

}  // namespace
}  // namespace backcull::test::baking
