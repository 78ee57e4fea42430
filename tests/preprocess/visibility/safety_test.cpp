// What baked visibility must not assume, each with a box inside a case.
#include "fixture.hpp"

namespace backcull::test::safety {
namespace {

const ViewOptions from_outside = pvs_view({2, 3, 5});

const Baked& closed() {
  static const Baked baked = bake_pvs(box_in_case());
  return baked;
}

/// Whether the test leaves the box as the exact tests alone do, which is with something to draw.
testing::AssertionResult shows_box(const Scene& scene, ViewOptions view = from_outside) {
  const std::size_t box = scene.instance_count() - 1;
  const std::vector<bool> kept = kept_by(scene, view)[box];
  view.tests.pvs = false;
  const std::vector<bool> exact = kept_by(scene, view)[box];
  return testing::AssertionResult(kept == exact && std::ranges::count(kept, true) > 0)
         << std::ranges::count(kept, true) << " triangles for " << std::ranges::count(exact, true);
}

testing::AssertionResult shows_box(const Baked& baked, const ViewOptions& view = from_outside) {
  return shows_box(*Scene::create(baked.asset), view);
}

/// Whether the three sides of the box that face the eye are kept.
bool keeps_fronts(const Baked& baked) {
  return kept_of(1, baked, from_outside) >= 3 * 32;
}

TEST(BoxInACase, IsDroppedFromEverywhereOutsideAndOnlyWhenAskedFor) {
  for (const Vector3& eye : {Vector3{2, 3, 5}, {-1.01, 0.2, 0.3}, {0, -1e7, 5}, {1.2, 1.2, -1.2}}) {
    EXPECT_EQ(kept_of(1, closed(), pvs_view(eye, {}, {.near = 1e-3})), 0);
    EXPECT_GT(kept_of(0, closed(), pvs_view(eye, {}, {.near = 1e-3})), 0);
    EXPECT_GT(kept_of(1, closed(), look_at(eye)), 0);
  }
  EXPECT_EQ(kept_of(1, closed(), pvs_view({2, 3, 5}, {}, {.ortho = 4, .far = 20})), 0);
}

TEST(BoxInACase, ShowsThroughACaseThatCanBeSeenThrough) {
  Model model = box_in_case();
  model.meshes[0].see_through = true;
  const Baked baked = bake_pvs(model);
  EXPECT_TRUE(keeps_fronts(baked));
  EXPECT_GE(kept_of(0, baked, from_outside), 3 * 8) << "the case is seen too";
}

TEST(BoxInACase, IsDroppedIfItIsTheBoxThatCanBeSeenThrough) {
  Model model = box_in_case();
  model.meshes[1].see_through = true;
  EXPECT_EQ(kept_of(1, bake_pvs(model), from_outside), 0);
}

TEST(BoxInACase, ShowsThroughTheBacksOfACaseUnlessTheyAreDrawn) {
  Model model = box_in_case();
  model.meshes[0] = flipped(model.meshes[0]);
  EXPECT_TRUE(keeps_fronts(bake_pvs(model)));
  model.meshes[0].double_sided = true;
  EXPECT_EQ(kept_of(1, bake_pvs(model), from_outside), 0);
}

TEST(BoxInACase, IsDroppedHoweverTheCaseIsWoundOrMirrored) {
  Model model = box_in_case();
  model.instances[0].world_from_object = scaling({-1, 1, 1});
  EXPECT_EQ(kept_of(1, bake_pvs(model), from_outside), 0);
  for (ModelMesh& mesh : model.meshes) mesh = flipped(mesh);
  EXPECT_EQ(kept_of(1, bake_pvs(model, {.winding = Winding::cw}), from_outside), 0);
}

TEST(BoxInACase, IsKeptIfEitherCanMoveVanishOrDeform) {
  for (const std::size_t part : {0, 1}) {
    for (const Motion motion : {Motion::animated, Motion::movable}) {
      Model model = box_in_case();
      model.instances[part].motion = motion;
      EXPECT_TRUE(keeps_fronts(bake_pvs(model))) << part;
      EXPECT_EQ(keeps_fronts(bake_pvs(model, {.rest_pose = true})), motion == Motion::movable)
          << part;
    }
    Model model = box_in_case();
    model.meshes[part].deforming = true;
    EXPECT_TRUE(keeps_fronts(bake_pvs(model))) << part;
    EXPECT_FALSE(keeps_fronts(bake_pvs(model, {.rest_pose = true}))) << part;
  }
}

TEST(BoxInACase, IsKeptWhereItLiesFlushWithTheCase) {
  Model model = box_in_case();
  model.instances[1].world_from_object = translation({0, 0, 0.5 - 1e-5});
  EXPECT_GE(kept_of(1, bake_pvs(model), from_outside), 32);
}

TEST(BoxInACase, ShowsInASectionView) {
  const Plane section{0, 0, -1, 0.75};
  ViewOptions view = from_outside;
  view.clip_planes = {&section, 1};
  EXPECT_TRUE(shows_box(closed(), view));
}

TEST(BoxInACase, ShowsWhenTheNearPlaneCutsTheCase) {
  EXPECT_TRUE(shows_box(closed(), pvs_view({0, 0, 3}, {}, {.near = 2.2})));
  EXPECT_TRUE(shows_box(closed(), pvs_view({0, 0, 3}, {}, {.ortho = 3, .near = 2.2, .far = 9})));
}

TEST(BoxInACase, ShowsWhenTheOtherSideIsDrawn) {
  ViewOptions view = from_outside;
  view.cull_face = Face::front;
  EXPECT_TRUE(shows_box(closed(), view));
  view = from_outside;
  view.winding = Winding::cw;
  EXPECT_TRUE(shows_box(closed(), view));
  view.winding = Winding::ccw;
  EXPECT_EQ(kept_of(1, closed(), view), 0);
}

TEST(BoxInACase, ShowsToAnEyeInNoCell) {
  EXPECT_TRUE(shows_box(closed(), pvs_view({0.8, 0.7, 0.9})));
  EXPECT_TRUE(shows_box(bake_pvs(box_in_case(), {.viewpoints = Viewpoints::inside})));
}

TEST(BoxInACase, ShowsOnceEitherIsMovedOrTheCaseIsRemoved) {
  for (const std::size_t part : {0, 1}) {
    Scene scene = *Scene::create(closed().asset);
    scene.move(part, translation({0.8, 0, 0}));
    EXPECT_TRUE(shows_box(scene));
    scene.refit();
    EXPECT_TRUE(shows_box(scene));
    scene.move(1 - part, translation({0.8, 0, 0}));
    scene.refit();
    EXPECT_EQ(kept_of(1, scene, from_outside), 0) << "both have moved alike";
  }
  EXPECT_TRUE(shows_box(*Scene::create(std::array{Placement{&closed().mesh(1)}})));
  EXPECT_FALSE(cull_ranges(closed().mesh(1), View(from_outside)).empty());
}

}  // namespace
}  // namespace backcull::test::safety
