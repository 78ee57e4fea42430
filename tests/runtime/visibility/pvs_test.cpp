// The test `pvs`, on made-up bits: it must drop exactly what they say, and only when it may.
#include "maths/affine.hpp"
#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/made_up_pvs.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"
#include "support/targets.hpp"

#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace backcull::test::pvs_test {
namespace {

using Kept = std::vector<std::vector<bool>>;

/// Meshes of several levels, of one group and of one cluster, and two instances that are not still.
const Baked& assembly() {
  static const Baked baked = [] {
    Model model{{sphere(24), torus_knot(16), grid(1), box(2)}};
    model.meshes[1].double_sided = true;
    model.meshes[3].deforming = true;
    model.instances = {{"door", 1, translation({0, 2, 0}), Motion::movable},
                       {"ball", 0, tilt()},
                       {"knot", 1, product(translation({3, 0, 0}), scaling({-1, 1, 1}))},
                       {"flag", 3, translation({0, 0, 2})},
                       {"sheet", 2, translation({-2, 0, 0})},
                       {"knot", 1, translation({0, -2, 1})}};
    return bake_finely(model, {.max_triangles = 2, .pvs = made_up_pvs()});
  }();
  return baked;
}

ViewOptions with_pvs(ViewOptions options) {
  options.tests.pvs = true;
  return options;
}

/// The cell as docs/format.md defines it, for the splits of made_up_pvs().
std::size_t cell_for(const Box& box, const Vector3& eye, bool is_direction = false) {
  Vector3 q;
  std::size_t most = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    q[k] = (eye[k] - (is_direction ? 0 : centre_of(box)[k])) / (box.high[k] - centre_of(box)[k]);
    if (std::abs(q[k]) > std::abs(q[most])) most = k;
  }
  if (!is_direction && std::abs(q[most]) <= 1) return q[0] < 0 ? 0 : 1;
  return 2 * (1 + 2 * most + (q[most] < 0 ? 1 : 0)) + (q[(most + 1) % 3] < 0 ? 0 : 1);
}

/// Clears what the cell's bits drop, for the copy of the asset that starts at `first`.
void apply_cell(const Asset& asset, std::size_t cell, Kept& kept, std::size_t first = 0) {
  const Pvs& pvs = *asset.pvs();
  for (std::size_t i = 0; i < pvs.instances.size(); ++i) {
    if (pvs.instances[i].first_bit == PvsInstance::never_dropped) continue;
    std::size_t bit = 32 * cell * pvs.words_per_cell + pvs.instances[i].first_bit;
    for (const Cluster& cluster : *list_clusters(asset.meshes()[asset.instances()[i].mesh])) {
      if ((pvs.bits[bit / 32] >> bit % 32 & 1) == 0) {
        std::fill_n(kept[first + i].begin() + cluster.range.first_triangle,
                    cluster.range.triangle_count, false);
      }
      ++bit;
    }
  }
}

std::vector<Placement> placed(const Asset& asset, const Matrix4& world_from_model = {}) {
  std::vector<Placement> placements;
  for (const Instance& instance : asset.instances()) {
    placements.push_back(
        {&asset.meshes()[instance.mesh], product(world_from_model, instance.world_from_object)});
  }
  return placements;
}

PvsState state_in(const ViewOptions& view) {
  return find_cell(assembly().asset, View(with_pvs(view))).state;
}

TEST(Pvs, DropsExactlyWhatTheCellsBitsSayOnEveryPathAndInstructionSet) {
  const Asset& asset = assembly().asset;
  const Scene scene = *Scene::create(asset);
  for_each_target([&](const char* target) {
    Random random(1);
    for (int i = 0; i < 24; ++i) {
      const Vector3 eye = random.point_in(i % 3 == 0 ? asset.box() : Box{{-9, -9, -9}, {9, 9, 9}});
      ViewOptions view = look_at(eye, random.point_in(asset.box()),
                                 {.fov = i % 2 == 0 ? 100.0 : 25.0, .near = 1e-4});
      view.tests.exact = i % 4 == 1;
      Kept expected = kept_by(scene, view);
      apply_cell(asset, cell_for(asset.box(), eye), expected);
      ASSERT_EQ(kept_by(scene, with_pvs(view)), expected) << target << " " << i;

      Counters counters;
      ASSERT_EQ(kept_by(scene, with_pvs(view), &counters), expected) << target << " " << i;
      std::uint64_t all = 0;
      for (const std::vector<bool>& instance : expected) all += instance.size();
      EXPECT_EQ(counters.triangles_kept + counters.rejected_by_pvs + counters.rejected_by_frustum +
                    counters.rejected_by_backface + counters.rejected_by_exact,
                all);
      EXPECT_TRUE(counters.rejected_by_pvs > 0 || i % 2 == 1 || i % 3 == 0) << i;
    }
  });
}

TEST(Pvs, AnOrthographicViewIsInTheCellOfItsDirection) {
  const Asset& asset = assembly().asset;
  Random random(2);
  for (const Convention& convention : conventions()) {
    const Vector3 d = random.direction();
    const Lens lens{.ortho = 12, .far = 60, .convention = convention};
    const PvsCell cell =
        find_cell(asset, View(with_pvs(look_at({20 * d[0], 20 * d[1], 20 * d[2]}, {}, lens))));
    ASSERT_EQ(cell.state, PvsState::on);
    EXPECT_EQ(cell.first_word, cell_for(asset.box(), d, true) * asset.pvs()->words_per_cell);
    EXPECT_EQ(cell.bits.data(), &asset.pvs()->bits[cell.first_word]);
  }
}

TEST(Pvs, EachCopyOfAModelHasTheCellOfTheEyeInItsOwnSpace) {
  const Asset& asset = assembly().asset;
  const Baked other = bake(box());
  const Vector3 eye{2e4, 30, -11};
  std::vector<Placement> placements;
  std::vector<std::pair<std::size_t, Vector3>> copies;  // Where each starts, and the eye in it.
  Random random(3);
  for (int i = 0; i < 9; ++i) {
    const Vector3 d = random.direction();
    const Vector3 own_eye{15 * d[0], 15 * d[1], 15 * d[2]};
    const Matrix4 linear =
        product(rotation(random.direction(), i), scaling({i % 2 == 0 ? 1 : -2.0, 1, 0.5}));
    copies.emplace_back(placements.size(), own_eye);
    for (const Placement& part : placed(
             asset, product(translation(minus(eye, transform_point(linear, own_eye))), linear))) {
      placements.push_back(part);
    }
    if (i % 2 == 0) placements.push_back({&other.mesh(), translation(eye)});
  }
  const Scene scene = *Scene::create(placements);
  ViewOptions view = look_at(eye);
  view.tests.frustum = false;
  Kept expected = kept_by(scene, view);
  for (const auto& [first, own_eye] : copies)
    apply_cell(asset, cell_for(asset.box(), own_eye), expected, first);
  EXPECT_NE(expected, kept_by(scene, view));
  EXPECT_EQ(kept_by(scene, with_pvs(view)), expected);
}

TEST(Pvs, AMeshThatIsAWholeModelNeedsNoScene) {
  Model model = model_of(sphere(24));
  model.instances[0].world_from_object = product(translation({5, 0, 0}), tilt());
  const Baked baked = bake_finely(model, {.max_triangles = 2, .pvs = made_up_pvs()});
  const Matrix4 place = product(rotation({0, 1, 0}, 2), model.instances[0].world_from_object);
  const ViewOptions view = with_pvs(look_at({1, 2, 9}, transform_point(place, {})));
  const std::vector<bool> expected =
      kept_by(*Scene::create(std::array{Placement{&baked.mesh(), place}}), view)[0];
  const auto count = static_cast<std::size_t>(std::ranges::count(expected, true));

  Counters counters;
  EXPECT_EQ(triangles_in(cull_ranges(baked.mesh(), View(view), place, &counters)), count);
  EXPECT_GT(counters.rejected_by_pvs, 0U);
  std::vector<std::uint32_t> indices(max_indices(baked.mesh()));
  EXPECT_EQ(cull_indices(baked.mesh(), View(view), place, indices).count, 3 * count);

  // One part of several cannot know that the others are drawn.
  counters = {};
  cull_ranges(assembly().mesh(), View(with_pvs(look_at({1, 2, 9}))), tilt(), &counters);
  EXPECT_EQ(counters.rejected_by_pvs, 0U);
}

TEST(Pvs, ItIsOffUnlessAskedForAndBaked) {
  EXPECT_EQ(find_cell(assembly().asset, View(look_at({0, 0, 9}))).state, PvsState::not_asked);
  const Baked plain = bake_finely(torus_knot(16));
  const ViewOptions view = look_at({0, 0, 9});
  EXPECT_EQ(find_cell(plain.asset, View(with_pvs(view))).state, PvsState::not_baked);
  EXPECT_EQ(cull_ranges(plain.mesh(), View(with_pvs(view))), cull_ranges(plain.mesh(), View(view)));
  Matrix4 flat = scaling({1, 0, 1});
  EXPECT_EQ(find_cell(assembly().asset, View(with_pvs(view)), flat).state, PvsState::no_cell);
  EXPECT_EQ(state_in({.clip_from_world = flat}), PvsState::no_cell);
}

TEST(Pvs, TheNearPlaneMayNotReachIntoTheModelOrOutOfTheCell) {
  const Box box = assembly().asset.box();
  const Vector3 centre = centre_of(box);
  for (const Convention& convention : conventions()) {
    const auto state = [&](const Vector3& eye, const Vector3& towards, double near,
                           double ortho = 0) {
      const Lens lens{.ortho = ortho, .near = near, .far = 100, .convention = convention};
      return state_in(look_at(eye, minus(eye, minus({}, towards)), lens));
    };
    const Vector3 outside{centre[0], centre[1], box.high[2] + 1};
    for (const double ortho : {0, 5}) {
      EXPECT_EQ(state(outside, {0, 0, -1}, 0.99, ortho), PvsState::on);
      EXPECT_EQ(state(outside, {0, 0, -1}, 1.01, ortho), PvsState::near_plane);
    }
    // The endless plane cuts the box, but the part of it that is in view does not.
    EXPECT_EQ(state(outside, {1, 0, -0.3}, 0.1), PvsState::on);

    const Vector3 by_the_wall{centre[0] + 0.1, centre[1], centre[2]};
    EXPECT_EQ(state(by_the_wall, {-1, 0, 0}, 0.109), PvsState::on);
    EXPECT_EQ(state(by_the_wall, {-1, 0, 0}, 0.111), PvsState::near_plane);
    EXPECT_EQ(state(by_the_wall, {1, 0, 0}, 0.5), PvsState::on);
  }
  ViewOptions clamped = look_at({0, 0, 9}, {}, {.near = 9});
  EXPECT_EQ(state_in(clamped), PvsState::near_plane);
  clamped.clamp_near = true;
  EXPECT_EQ(state_in(clamped), PvsState::on);
}

TEST(Pvs, OnlyAClipPlaneOrPortalThatCutsTheModelTurnsItOff) {
  ViewOptions view = with_pvs(look_at({0, 0, 30}));
  std::vector<Plane> planes{{0, 0, -1, 20}};
  view.clip_planes = planes;
  EXPECT_EQ(state_in(view), PvsState::on);
  planes[0][3] = 0;
  EXPECT_EQ(state_in(view), PvsState::clip_plane);
  view.tests.frustum = false;
  EXPECT_EQ(state_in(view), PvsState::clip_plane);
  // The view cannot tell what those past its limit do.
  planes.assign(View::max_clip_planes + 1, {0, 0, -1, 20});
  view.clip_planes = planes;
  EXPECT_EQ(state_in(view), PvsState::clip_plane);

  const auto through = [](double z) {
    const std::array<Vector3, 4> door{{{-9, -9, z}, {9, -9, z}, {9, 9, z}, {-9, 9, z}}};
    return find_cell(assembly().asset, View(with_pvs(look_at({0, 0, 30}))).through_portal(door))
        .state;
  };
  EXPECT_EQ(through(10), PvsState::on);
  EXPECT_EQ(through(0), PvsState::clip_plane);
}

TEST(Pvs, ASceneKnowsWhenAModelIsNotWhole) {
  const Asset& asset = assembly().asset;
  const View view(with_pvs(look_at({0, 0, 30})));
  Scene scene = *Scene::create(asset);
  const auto state = [&] { return scene.find_cell(view, 1).state; };
  scene.move(0, translation({9, 9, 9}));
  scene.move(3, translation({9, 9, 9}));
  scene.move(2, asset.instances()[2].world_from_object);
  EXPECT_EQ(state(), PvsState::on) << "movable parts may move, and others may stay";

  for (const std::size_t part : {1, 2, 5}) {
    const Matrix4& home = asset.instances()[part].world_from_object;
    scene.move(part, product(translation({0, 0.001, 0}), home));
    EXPECT_EQ(state(), PvsState::moved);
    scene.refit();
    EXPECT_EQ(state(), PvsState::moved);
    scene.move(part, home);
    scene.refit();
    EXPECT_EQ(state(), PvsState::on);
  }

  // As a whole, by an engine whose matrices are floats.
  const std::vector<Placement> moved = placed(asset, product(translation({40, 3, 0}), tilt()));
  for (std::size_t i = 0; i < moved.size(); ++i) {
    std::array<float, 16> rounded{};
    std::ranges::transform(moved[i].world_from_object.elements, rounded.begin(),
                           [](double x) { return static_cast<float>(x); });
    scene.move(i, Matrix4::from_columns(rounded.data()));
  }
  scene.refit();
  EXPECT_EQ(state(), PvsState::on);

  for (std::size_t missing = 0; missing < moved.size(); ++missing) {
    std::vector<Placement> rest = moved;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(missing));
    const bool movable = missing == 0 || missing == 3;
    EXPECT_EQ(Scene::create(rest)->find_cell(view, 1).state,
              movable ? PvsState::on : PvsState::moved)
        << missing;
  }
}

}  // namespace
}  // namespace backcull::test::pvs_test
