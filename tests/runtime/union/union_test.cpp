// Several views in one call: nothing that one of them sees is lost, and little more is kept.
#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/made_up_pvs.hpp"
#include "support/oracle.hpp"
#include "support/poses/rigs.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <vector>

namespace backcull::test::union_test {
namespace {

using Bits = std::vector<bool>;
using Kept = std::vector<Bits>;

/// It has several levels of nodes.
const Mesh& knot() {
  static const Baked baked = bake_finely(torus_knot(96), {.max_triangles = 2});
  return baked.mesh();
}

Bits kept_of(const Mesh& mesh, const View& view, const Matrix4& place = {},
             Counters* counters = nullptr) {
  return covered(cull_ranges(mesh, view, place, counters), mesh.triangle_count);
}

void unite(Bits& all, const Bits& more) {
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = all[i] || more[i];
}

Bits each_in_turn(const Mesh& mesh, std::span<const View> views, const Matrix4& place = {},
                  Counters* counters = nullptr) {
  Bits all(mesh.triangle_count);
  for (const View& view : views) unite(all, kept_of(mesh, view, place, counters));
  return all;
}

Kept each_in_turn(const Scene& scene, std::span<const View> views, Counters* counters = nullptr) {
  Kept all = kept_by(scene, View::union_of({}));
  for (const View& view : views) {
    const Kept own = kept_by(scene, view, counters);
    for (std::size_t i = 0; i < all.size(); ++i) unite(all[i], own[i]);
  }
  return all;
}

std::size_t count_of(const Bits& bits) {
  return static_cast<std::size_t>(std::ranges::count(bits, true));
}

std::size_t count_of(const Kept& kept) {
  std::size_t count = 0;
  for (const Bits& bits : kept) count += count_of(bits);
  return count;
}

bool holds(const Kept& all, Kept part) {
  for (std::size_t i = 0; i < all.size(); ++i) unite(part[i], all[i]);
  return part == all;
}

void expect_sums(const Counters& together, Counters in_turn, std::size_t kept) {
  in_turn.triangles_kept = kept;
  using Words = std::array<std::uint64_t, sizeof(Counters) / sizeof(std::uint64_t)>;
  EXPECT_EQ(std::bit_cast<Words>(together), std::bit_cast<Words>(in_turn));
}

/// Each has a lens, a side and a cut of its own.
std::vector<View> unrelated_views(const Box& box, std::size_t count, Random& random,
                                  bool any_tests) {
  std::vector<View> views;
  const double radius = radius_of(box);
  while (views.size() < count) {
    const Vector3 d = random.direction();
    const Vector3 target = random.point_in(box);
    const double distance = random.uniform(0.1, 2) * radius;
    ViewOptions options =
        look_at(minus(target, {distance * d[0], distance * d[1], distance * d[2]}), target,
                random_lens(random, radius));
    const Plane cut{d[1], d[2], d[0], -dot({d[1], d[2], d[0]}, target)};
    if (random.below(4) == 0) options.cull_face = Face::front;
    if (random.below(4) == 0) options.clip_planes = {&cut, 1};
    if (any_tests) {
      options.tests = {.masks = random.below(2) == 0, .exact = random.below(2) == 0};
      options.min_pixels = static_cast<float>(random.below(3));
      options.viewport = {16, 16};
    }
    const std::array<Vector3, 3> door{target, random.point_in(box), random.point_in(box)};
    views.push_back(random.below(5) == 0 ? View(options).through_portal(door) : View(options));
  }
  return views;
}

/// The other eye of a rig that is parallel, turned in or out, or looks off its axis.
ViewOptions other_eye(ViewOptions view, const Vector3& eye, const Vector3& target, double baseline,
                      Random& random) {
  const Matrix4& m = view.clip_from_world;
  const Vector3 up{m(1, 0), m(1, 1), m(1, 2)};
  const Vector3 side = cross(up, minus(target, eye));
  const double step = baseline / length(side);
  const double focal = length({m(0, 0), m(0, 1), m(0, 2)});
  const double turn = random.below(2) * random.uniform(-0.35, 0.35) / std::max(focal, 1.0);
  Matrix4 off_axis;
  off_axis(0, 3) = random.below(2) * random.uniform(-0.2, 0.2);
  const Matrix4 moved = product(
      translation({eye[0] + step * side[0], eye[1] + step * side[1], eye[2] + step * side[2]}),
      product(rotation(up, turn), translation(minus({}, eye))));
  view.clip_from_world = product(off_axis, product(m, moved));
  return view;
}

TEST(Union, UnrelatedViewsKeepExactlyWhatTheyDoInTurn) {
  const Matrix4 place = product(tilt(), scaling({-1, 2, 1}));
  for_each_target([&](const char* target) {
    Random random(1);
    for (const std::size_t count : {2, 2, 2, 2, 3, 3, 3, 4, 6, 6, 70}) {
      for (const bool any_tests : {false, true}) {
        const std::vector<View> views =
            unrelated_views(transform_box(place, knot().box), count, random, any_tests);
        const View all = View::union_of(views);
        Counters in_turn;
        Counters together;
        const Bits expected = each_in_turn(knot(), views, place, &in_turn);
        ASSERT_EQ(kept_of(knot(), all, place), expected) << target << " " << count;
        ASSERT_EQ(kept_of(knot(), all, place, &together), expected) << target << " " << count;
        expect_sums(together, in_turn, count_of(expected));

        std::vector<std::uint32_t> wanted;
        for (std::size_t i = 0; i < knot().indices.size(); ++i) {
          if (expected[i / 3]) wanted.push_back(knot().indices[i]);
        }
        std::vector<std::uint32_t> indices(max_indices(knot()));
        const IndexResult result = cull_indices(knot(), all, place, indices);
        indices.resize(result.count);
        ASSERT_EQ(indices, wanted) << target << " " << count;
        EXPECT_TRUE(result.mirrored);
      }
    }
  });
}

TEST(Union, AStereoPairLosesNothingForEitherEyeAndKeepsLittleMore) {
  Random random(2);
  std::size_t hulls = 0;
  std::size_t kept = 0;
  std::size_t needed = 0;
  for (int i = 0; i < 60; ++i) {
    const Matrix4 place = product(translation({i % 4 == 0 ? 35000.0 : 0, 0, 0}), tilt());
    const Vector3 eye = transform_point(place, random.point_in({{-2, -2, -2}, {2, 2, 2}}));
    const Vector3 target = transform_point(place, random.point_in(knot().box));
    Lens lens = random_lens(random, 1);
    lens.ortho = 0;
    if (i % 5 == 0) lens.near = 1;
    const Plane cut{0, 1, 0, 0.2};
    ViewOptions left = look_at(eye, target, lens);
    left.cull_face = i % 7 == 0 ? Face::front : Face::back;
    left.clamp_near = i % 10 == 0;
    left.clamp_far = i % 9 == 0;
    if (i % 6 == 0) left.clip_planes = {&cut, 1};
    const ViewOptions right = other_eye(left, eye, target, random.uniform(-0.1, 0.1), random);
    const std::array<View, 2> eyes{View(left), View(right)};
    const View both = View::union_of(eyes);
    hulls += both.state().plane_count != 0 ? 1 : 0;
    const std::array verdicts{judge(knot(), left, place), judge(knot(), right, place)};
    for_each_target([&](const char* name) {
      const std::vector<Range> ranges = cull_ranges(knot(), both, place);
      for (const auto& own : verdicts)
        ASSERT_TRUE(lost_triangles(own, ranges).empty()) << name << i;
      std::vector<std::uint16_t> indices(max_indices(knot()));
      EXPECT_EQ(cull_indices(knot(), both, place, indices).count, 3 * triangles_in(ranges));
      kept += triangles_in(ranges);
      needed += count_of(each_in_turn(knot(), eyes, place));
    });
  }
  EXPECT_GT(hulls, 40U);
  EXPECT_LT(kept, needed + needed / 25);
}

TEST(Union, AStereoPairLosesNothingOfAPosedMesh) {
  const Baked baked = bake_finely(with_targets(with_skin(sphere(12), 6, 2), 2));
  Random random(6);
  std::size_t kept = 0;
  std::size_t needed = 0;
  for (int i = 0; i < 12; ++i) {
    const Posture posture = random_posture(baked.mesh(), random, 0.05);
    const Pose pose = posed(baked.mesh(), posture);
    const Scene scene = *Scene::create(std::array{Placement{&pose.mesh(), tilt()}});
    const Vector3 d = random.direction();
    const Vector3 eye{3 * d[0], 3 * d[1], 3 * d[2]};
    const ViewOptions left = look_at(eye, {}, {.fov = i % 2 == 0 ? 60.0 : 25.0});
    const std::array options{left, other_eye(left, eye, {}, i % 2 == 0 ? 0.3 : 0.1, random)};
    const std::array<View, 2> eyes{View(options[0]), View(options[1])};
    const std::vector<Point> points = skinned_points(baked.mesh(), posture);
    for_each_target([&](const char* target) {
      const std::vector<Range> ranges = cull_ranges(pose.mesh(), View::union_of(eyes), tilt());
      EXPECT_EQ(kept_by(scene, View::union_of(eyes))[0],
                covered(ranges, baked.mesh().triangle_count));
      for (const ViewOptions& own : options) {
        const std::vector<Verdict> verdicts = judge_points(baked.mesh(), points, own, tilt());
        ASSERT_TRUE(lost_triangles(verdicts, ranges).empty()) << target << " " << i;
      }
      kept += triangles_in(ranges);
      needed += count_of(each_in_turn(pose.mesh(), eyes, tilt()));
    });
  }
  EXPECT_LT(kept, needed + needed / 25);
}

TEST(Union, TheHullOfAPairHoldsEveryCornerOfBothFrusta) {
  Random random(3);
  std::size_t corners = 0;
  for (int i = 0; i < 2000; ++i) {
    const double reach = std::pow(10, random.uniform(0, 7));
    const Vector3 eye = random.point_in({{-reach, -reach, -reach}, {reach, reach, reach}});
    const Vector3 target = minus(eye, random.direction());
    Lens lens = random_lens(random, 100);
    lens.ortho = 0;
    const ViewOptions left = look_at(eye, target, lens);
    const std::array<View, 2> eyes{View(left), View(other_eye(left, eye, target, 0.06, random))};
    const detail::ViewState hull = View::union_of(eyes).state();
    for (std::size_t c = 0; c < 16; ++c) {
      // Where three planes meet, with a w of 0 for a far plane at infinity.
      const auto& planes = eyes[c / 8].state().planes;
      const std::array three{planes[c % 2], planes[2 + c / 2 % 2], planes[4 + c / 4 % 2]};
      std::array<long double, 4> point{};
      for (std::size_t k = 0; k < 4; ++k) {
        const auto at = [&](std::size_t row, std::size_t n) -> long double {
          return three[row][(k + 1 + n % 3) % 4];
        };
        for (std::size_t n = 0; n < 3; ++n) {
          point[k] += at(0, n) * (at(1, n + 1) * at(2, n + 2) - at(1, n + 2) * at(2, n + 1));
        }
        if (k % 2 == 1) point[k] = -point[k];
      }
      const auto height = [&](const Plane& p) {
        return p[0] * point[0] + p[1] * point[1] + p[2] * point[2] + p[3] * point[3];
      };
      const long double sign = height(planes[1 - c % 2]) > 0 ? 1 : -1;
      for (const Plane& plane : std::span(hull.planes).first(hull.plane_count)) {
        ASSERT_GE(sign * height(plane), 0) << i << " " << c;
      }
      corners += hull.plane_count != 0 ? 1 : 0;
    }
  }
  EXPECT_GT(corners, 20000U);
}

TEST(Union, ParallelViewsThatAreFarApartKeepNothingBetweenThem) {
  const Baked floor = bake_finely(grid(24), {.max_triangles = 2});
  const std::array<View, 2> views{View(look_at({-0.7, 0, 0.3}, {-0.7, 0, 0})),
                                  View(look_at({0.7, 0, 0.3}, {0.7, 0, 0}))};
  const Bits expected = each_in_turn(floor.mesh(), views);
  EXPECT_GT(count_of(expected), 0U);
  EXPECT_EQ(kept_of(floor.mesh(), View::union_of(views)), expected);
  EXPECT_EQ(kept_by(*Scene::create(floor.asset), View::union_of(views))[0], expected);
}

TEST(Union, NoViewsKeepNothingAndAnInvalidOneKeepsEverything) {
  const View none = View::union_of({});
  EXPECT_TRUE(none.empty());
  EXPECT_TRUE(cull_ranges(knot(), none).empty());

  const View front(look_at({0, 0, 3}));
  const std::array<Vector3, 3> behind{{{0, 0, 9}, {1, 0, 9}, {0, 1, 9}}};
  const std::array<View, 4> views{front.through_portal(behind), front.through_portal(behind), front,
                                  View({.clip_from_world = scaling({1, 0, 1})})};
  const auto first = [&](std::size_t count) { return View::union_of({views.data(), count}); };
  EXPECT_TRUE(first(2).empty());
  EXPECT_TRUE(cull_ranges(knot(), first(2)).empty());
  EXPECT_TRUE(first(3).valid() && !first(3).empty());
  EXPECT_EQ(cull_ranges(knot(), first(3)), cull_ranges(knot(), front));
  EXPECT_FALSE(first(4).valid());
  EXPECT_EQ(triangles_in(cull_ranges(knot(), first(4))), knot().triangle_count);
}

TEST(Union, WhatTakesOnlySingleViewsKeepsMore) {
  const std::array<View, 2> eyes{View(look_at({-0.1, 0, 2})), View(look_at({0.1, 0, 2}))};
  const std::array<View, 2> nested{View::union_of(eyes), View(look_at({0, 0, 9}, {0, 0, 10}))};
  const Kept expected{each_in_turn(knot(), eyes)};
  EXPECT_TRUE(holds({kept_of(knot(), View::union_of(nested))}, expected));
  const std::array<Vector3, 3> door{{{0, 0, 1}, {0.1, 0, 1}, {0, 0.1, 1}}};
  EXPECT_TRUE(holds({kept_of(knot(), nested[0].through_portal(door))}, expected));
}

TEST(Union, ItJoinsAcrossTheLeastGapAndFitsAnyBuffer) {
  for (const double x : {0.05, 2.0}) {
    std::array<ViewOptions, 2> options{look_at({-x, 0, 3}), look_at({x, 0, 3})};
    std::array<View, 2> eyes{View(options[0]), View(options[1])};
    const std::vector<Range> fine = cull_ranges(knot(), View::union_of(eyes));
    std::array<Range, 3> few{};
    EXPECT_TRUE(cull(knot(), View::union_of(eyes), {}, few).overflowed);
    EXPECT_TRUE(
        holds({covered(few, knot().triangle_count)}, {covered(fine, knot().triangle_count)}));

    std::vector<Range> joined{fine[0]};
    for (const Range& range : std::span(fine).subspan(1)) {
      Range& last = joined.back();
      const std::uint32_t gap = range.first_triangle - last.first_triangle - last.triangle_count;
      if (gap < 8) last.triangle_count += gap + range.triangle_count;
      if (gap >= 8) joined.push_back(range);
    }
    options[0].join_gap = 500;
    options[1].join_gap = 8;
    eyes = {View(options[0]), View(options[1])};
    EXPECT_LT(joined.size(), fine.size());
    EXPECT_EQ(cull_ranges(knot(), View::union_of(eyes)), joined);
  }
}

TEST(Union, EachViewHasItsOwnOccluders) {
  std::array<ViewOptions, 2> options{look_at({-0.1, 0, 3}), look_at({0.1, 0, 3})};
  std::array<DepthPyramid, 2> pyramids;
  const std::array<View, 2> open{View(options[0]), View(options[1])};
  for (std::uint32_t v = 0; v < 2; ++v) {
    DepthImage image(32, 32, false);
    for (std::uint32_t i = 0; i < 32 * 22; ++i) image.at(i / 32 + 10 * v, i % 32) = 0;
    pyramids[v] = pyramid_of(image.buffer());
    options[v].occluders = &pyramids[v];
  }
  const std::array<View, 2> eyes{View(options[0]), View(options[1])};
  const Bits expected = each_in_turn(knot(), eyes);
  EXPECT_EQ(kept_of(knot(), View::union_of(eyes)), expected);
  EXPECT_LT(count_of(expected), count_of(each_in_turn(knot(), open)));
}

TEST(Union, AMeshOfManyGroupsIsCulledAndCountedInParts) {
  const Baked rigid = bake(sphere(190));
  const Baked skinned = bake(with_skin(sphere(140), 3, 1));
  ASSERT_GT(skinned.mesh().triangle_count, 0x10000U);
  Random random(4);
  const Pose pose = posed(skinned.mesh(), random_posture(skinned.mesh(), random, 0.05));
  const Pose unset = *Pose::create(skinned.mesh());
  for (const Mesh* mesh : {&rigid.mesh(), &pose.mesh(), &unset.mesh()}) {
    for (int i = 0; i < 4; ++i) {
      const std::vector<View> views = unrelated_views(rigid.mesh().box, 3, random, i % 2 == 0);
      Counters in_turn;
      Counters together;
      const Bits expected = each_in_turn(*mesh, views, {}, &in_turn);
      ASSERT_EQ(kept_of(*mesh, View::union_of(views), {}, &together), expected) << i;
      expect_sums(together, in_turn, count_of(expected));
    }
  }
}

TEST(Union, ASceneKeepsWhatItsViewsDoInTurnWholeOrInParts) {
  const Baked props = bake_finely(Model{{torus_knot(16), sphere(5), rigged_tube(4, 4)},
                                        {{"", 0, {}}, {"", 1, {}}, {"", 2, {}}}},
                                  {.max_triangles = 6});
  const Pose pose = posed(props.mesh(2), bent_tube(4, 1, 1));
  const std::array<const Mesh*, 4> meshes{&props.mesh(0), &props.mesh(1), &props.mesh(2),
                                          &pose.mesh()};
  Random random(5);
  const Box field{{-20, -3, -20}, {20, 3, 20}};
  std::vector<Placement> placements;
  for (std::size_t i = 0; i < 90; ++i) {
    placements.push_back(
        {meshes[i < 8 ? 2 + i % 2 : i % 2], product(translation(random.point_in(field)), tilt())});
  }
  const Scene scene = *Scene::create(placements);
  for_each_target([&](const char* target) {
    for (const std::size_t count : {2, 3, 66}) {
      const std::vector<View> views = unrelated_views(field, count, random, count == 3);
      const View all = View::union_of(views);
      Counters in_turn;
      const Kept expected = each_in_turn(scene, views, &in_turn);
      ASSERT_EQ(kept_by(scene, all), expected) << target << " " << count;
      Counters together;
      Kept parts = kept_by(scene, all, &together, {0, 2});
      const Kept rest = kept_by(scene, all, &together, {1, 2});
      EXPECT_EQ(count_of(parts) + count_of(rest), count_of(expected));
      for (std::size_t i = 0; i < parts.size(); ++i) unite(parts[i], rest[i]);
      ASSERT_EQ(parts, expected) << target << " " << count;
      together.nodes_visited = in_turn.nodes_visited;
      expect_sums(together, in_turn, count_of(expected));
    }

    const Vector3 eye = random.point_in(field);
    const ViewOptions left = look_at(eye, {}, {.fov = 90, .far = 25});
    const std::array options{left, other_eye(left, eye, {}, 0.1, random)};
    const std::array<View, 2> eyes{View(options[0]), View(options[1])};
    const Kept kept = kept_by(scene, View::union_of(eyes));
    const Kept in_turn = each_in_turn(scene, eyes);
    EXPECT_LT(count_of(kept), count_of(in_turn) * 5 / 4) << target;
    for (std::size_t i = 0; i < placements.size(); ++i) {
      const auto& [mesh, place] = placements[i];
      if (mesh->deforming) {
        EXPECT_TRUE(holds({kept[i]}, {in_turn[i]})) << target << " " << i;
        continue;
      }
      for (const ViewOptions& own : options) {
        const std::vector<Verdict> verdicts = judge(*mesh, own, place);
        for (std::size_t t = 0; t < verdicts.size(); ++t) {
          ASSERT_TRUE(kept[i][t] || !verdicts[t].visible) << target << " " << i;
        }
      }
    }
  });
}

TEST(Union, BakedVisibilityKeepsWhatEitherEyesCellDoes) {
  const BakeOptions baking{.sides = Sides::double_sided, .max_triangles = 2, .pvs = made_up_pvs()};
  const Baked several = bake_finely(cracked_case(0.1), baking);
  const Baked one = bake_finely(sphere(24), baking);
  const Scene scene = *Scene::create(several.asset);
  // Beyond the face at +z, the cells meet at x = 0.
  const auto eye = [](double x, double near = 0.01) {
    ViewOptions options = look_at({x, 0, 5}, {x, 0, 0}, {.near = near});
    options.tests.pvs = true;
    return View(options);
  };
  const View without = eye(0.1, 4.001);
  ASSERT_EQ(scene.find_cell(without, 0).state, PvsState::near_plane);
  ASSERT_NE(scene.find_cell(eye(-0.1), 0).first_word, scene.find_cell(eye(0.1), 0).first_word);
  const std::vector<std::vector<View>> cases{{eye(0.1), eye(0.2)},
                                             {eye(-0.1), eye(0.1)},
                                             {eye(-0.1), eye(0.1), eye(0.2)},
                                             {eye(-0.1), without},
                                             {without, eye(-0.1)}};
  for_each_target([&](const char* target) {
    std::vector<std::size_t> counts;
    for (const std::vector<View>& views : cases) {
      const View all = View::union_of(views);
      const Kept kept = kept_by(scene, all);
      const Kept alone{kept_of(one.mesh(), all)};
      EXPECT_TRUE(holds(kept, each_in_turn(scene, views))) << target;
      EXPECT_TRUE(holds(alone, {each_in_turn(one.mesh(), views)})) << target;
      if (counts.size() < 3) {
        EXPECT_EQ(kept, each_in_turn(scene, views)) << target;
        EXPECT_EQ(alone[0], each_in_turn(one.mesh(), views)) << target;
      }
      EXPECT_EQ(scene.find_cell(all, 0).state, PvsState::no_cell);
      counts.push_back(count_of(kept));
    }
    EXPECT_LT(counts[0], counts[1]);
    EXPECT_LT(counts[1], counts[3]);
  });
}

}  // namespace
}  // namespace backcull::test::union_test
