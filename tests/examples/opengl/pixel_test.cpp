#include "maths/random.hpp"
#include "pixels.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

using example::DrawList;
using example::Frame;
using example::Path;

/// Smooth, flat, random and double-sided meshes, placed plainly, mirrored, stretched and sheared.
Model still_life() {
  Model model{.meshes = {torus_knot(64), sphere(12), box(4), soup(150), grid(4)}};
  model.meshes[4].double_sided = true;
  Matrix4 shear;
  shear(0, 1) = 0.8;
  const Matrix4 shapes[] = {{}, scaling({-1, 1, 1}), product(shear, scaling({0.4, -1.2, 0.7}))};
  Random random(5);
  for (std::uint32_t mesh = 0; mesh < model.meshes.size(); ++mesh) {
    for (const Matrix4& shape : shapes) {
      const Matrix4 place = translation(random.point_in({{-3, -3, -3}, {3, 3, 3}}));
      const Matrix4 turn = rotation(random.direction(), random.uniform(0, 6));
      model.instances.push_back({"", mesh, product(place, product(turn, shape))});
    }
  }
  return model;
}

/// From inside and outside the still life, with both projections in each of the eight conventions.
std::vector<ViewOptions> cameras(std::size_t count) {
  Random random(6);
  std::vector<ViewOptions> views;
  for (std::size_t i = 0; i < count; ++i) {
    Lens lens{.aspect = PixelCheck::aspect, .near = 0.2, .convention = conventions()[i / 2 % 8]};
    // The example keeps its front faces counter-clockwise on the screen, as OpenGL programs do.
    lens.convention.y_down = false;
    lens.fov = random.uniform(20, 90);
    if (i % 2 == 1) lens.ortho = random.uniform(3, 10);
    if (i % 2 == 1 || i % 3 == 0) lens.far = random.uniform(6, 14);
    const Vector3 eye = random.point_in({{-6, -6, -6}, {6, 6, 6}});
    views.push_back(look_at(eye, random.point_in({{-2, -2, -2}, {2, 2, 2}}), lens));
  }
  return views;
}

/// Compares `frame` from many cameras, and returns the triangles drawn.
std::uint64_t expect_match(PixelCheck& check, const Frame& frame, std::size_t count = 32) {
  for (const ViewOptions& camera : cameras(count)) {
    Frame seen = frame;
    seen.view.clip_from_world = camera.clip_from_world;
    seen.view.depth_range = camera.depth_range;
    seen.view.reversed_z = camera.reversed_z;
    check.compare(seen);
  }
  return check.expect_match();
}

TEST(Pixels, EachStageDrawsLessAndChangesNothing) {
  PixelCheck check(still_life());
  std::uint64_t before = expect_match(check, {.view = {.tests = {false, false}}});
  for (const Tests tests : {Tests{.backface = false}, Tests{}, Tests{.masks = true},
                            Tests{.masks = true, .exact = true}}) {
    const std::uint64_t drawn = expect_match(check, {.view = {.tests = tests}});
    EXPECT_LT(drawn, before);
    before = drawn;
  }
}

TEST(Pixels, TheComparisonNoticesAMissingTriangle) {
  PixelCheck check(model_of(grid(8)));
  const Range all_but_one{1, check.asset().meshes()[0].triangle_count - 1};
  DrawList list;
  list.add(0, false, {&all_but_one, 1});
  check.compare(look_at({0, 0, 3}), list.result());
  EXPECT_GT(check.take_tally().wrong, 20);
}

TEST(Pixels, IndirectCommandsDrawWhatRangesDo) {
  PixelCheck check(still_life());
  EXPECT_EQ(expect_match(check, {.path = Path::indirect}), expect_match(check, {}));
}

TEST(Pixels, ACompactedBufferDrawsWhatRangesDo) {
  PixelCheck check(still_life(), {.draw_cost = 0});
  EXPECT_EQ(expect_match(check, {.path = Path::compacted}), expect_match(check, {}));
  expect_match(check, {.path = Path::compacted, .occlusion = true});
}

TEST(Pixels, MatchWithJoinedRangesFrontFacesAndClockwiseMeshes) {
  Model model = still_life();
  for (ModelMesh& mesh : model.meshes) mesh = flipped(mesh);
  PixelCheck check(model, {.winding = Winding::cw});
  expect_match(check, {.view = {.tests = {.exact = true}, .join_gap = 8}});
  expect_match(check, {.view = {.tests = {.masks = true}, .cull_face = Face::front}});
}

TEST(Pixels, TheComputeShaderDrawsAboutAsLittleAsTheCpu) {
  PixelCheck check(still_life(), {.gpu_clusters = true});
  for (const Face face : {Face::back, Face::front}) {
    const std::uint64_t on_cpu = expect_match(check, {.view = {.cull_face = face}});
    EXPECT_LT(expect_match(check, {.view = {.cull_face = face}, .path = Path::gpu}),
              on_cpu * 11 / 10);
  }
}

TEST(Pixels, MatchWithEightClipPlanes) {
  PixelCheck check(still_life(), {.gpu_clusters = true});
  Random random(7);
  std::vector<Plane> planes(8);
  for (Plane& plane : planes) {
    const Vector3 normal = random.direction();
    plane = {normal[0], normal[1], normal[2], 2};
  }
  const std::uint64_t unclipped = expect_match(check, {});
  for (const Path path : {Path::ranges, Path::gpu}) {
    EXPECT_LT(expect_match(check, {.view = {.clip_planes = planes}, .path = path}),
              unclipped * 3 / 4);
  }
}

TEST(Pixels, NothingPopsWhenAnOccludingCameraJumps) {
  PixelCheck check(still_life());
  expect_match(check, {.occlusion = true});
  expect_match(check,
               {.view = {.tests = {.exact = true}}, .path = Path::indirect, .occlusion = true});
}

constexpr std::array<Vector3, 4> doorway{{{-1, -3, 0}, {1, -3, 0}, {1, 1, 0}, {-1, 1, 0}}};

/// A wall at z = 0 with a doorway, and a knot at each point of a grid in the rooms on either side.
/// The wall reaches far past both rooms, so that it is the only one needed.
Model two_rooms() {
  Model model{.meshes = {grid(4), torus_knot(48)}};
  model.meshes[0].double_sided = true;
  const auto add_panel = [&](double left, double right, double bottom, double top) {
    const Matrix4 size = scaling({(right - left) / 2, (top - bottom) / 2, 1});
    model.instances.push_back(
        {"wall", 0, product(translation({(left + right) / 2, (bottom + top) / 2, 0}), size)});
  };
  add_panel(-20, -1, -20, 20);
  add_panel(1, 20, -20, 20);
  add_panel(-1, 1, 1, 20);
  add_panel(-1, 1, -20, -3);
  for (const double z : {-7, -3, 8}) {
    for (const double x : {-8, -4, 0, 4, 8}) {
      model.instances.push_back({z < 0 ? "far" : "near", 1, translation({x, -1, z})});
    }
  }
  return model;
}

/// Walks from side to side across the near room towards the wall, and stops in the doorway.
std::vector<ViewOptions> walk() {
  constexpr int steps = 40;
  std::vector<ViewOptions> views;
  for (int step = steps; step >= 0; --step) {
    const double z = 6.0 * step / steps;
    const Lens lens{.fov = 80, .aspect = PixelCheck::aspect, .near = 0.2};
    views.push_back(look_at({0.6 * z * std::sin(1.5 * z), 0, z}, {std::cos(z), -1, -4}, lens));
  }
  return views;
}

std::uint64_t walk_through(PixelCheck& check, bool occlusion) {
  for (const ViewOptions& camera : walk()) check.compare({.view = camera, .occlusion = occlusion});
  return check.expect_match();
}

TEST(Pixels, MatchThroughAPortalBetweenTwoRooms) {
  PixelCheck check(two_rooms());
  for (const ViewOptions& camera : walk()) {
    DrawList list;
    for (const bool far_room : {false, true}) {
      const View view(camera);
      const SceneResult visible =
          check.drawer().cull(far_room ? view.through_portal(doorway) : view);
      for (const VisibleInstance& item : visible.instances) {
        if ((check.asset().instances()[item.instance].name == "far") != far_room) continue;
        list.add(item.instance, item.mirrored,
                 visible.ranges.subspan(item.first_range, item.range_count));
      }
    }
    check.compare(camera, list.result());
  }
  const std::uint64_t through_portal = check.expect_match();
  EXPECT_LT(through_portal, walk_through(check, false) * 2 / 3);
}

TEST(Pixels, OcclusionHidesTheRoomBehindAWall) {
  PixelCheck check(two_rooms());
  EXPECT_LT(walk_through(check, true), walk_through(check, false) * 3 / 4);
}

TEST(Pixels, OcclusionHidesInEveryConvention) {
  PixelCheck check(two_rooms());
  for (const Convention convention : conventions()) {
    if (convention.y_down) continue;
    for (const double ortho : {0, 12}) {
      const Lens lens{70, ortho, PixelCheck::aspect, 0.2, 40, convention};
      Frame frame{.view = look_at({1, 0.5, 6}, {0, -1, -4}, lens)};
      check.compare(frame);
      const std::uint64_t open = check.expect_match();
      frame.occlusion = true;
      for (int i = 0; i < 2; ++i) check.compare(frame);
      check.expect_match();
      check.compare(frame);
      EXPECT_LT(check.expect_match(), open / 2);
    }
  }
}

}  // namespace
}  // namespace backcull::test
