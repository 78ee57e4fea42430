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
#include "union/fixture.hpp"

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
