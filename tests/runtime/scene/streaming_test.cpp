// Adding, removing and hiding a scene's instances.
#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/made_up_pvs.hpp"
#include "support/oracle.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <backcull/indices.hpp>
#include <backcull/scene.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <optional>
#include <vector>

namespace backcull::test::streaming_test {
namespace {

constexpr Box field{{-30, -5, -30}, {30, 5, 30}};

/// A scene, and beside it a plain record of what it should hold.
struct World {
  struct Record {
    Placement placement;
    bool hidden = false;
  };

  void add(const std::vector<Placement>& placements) {
    std::vector<std::uint32_t> indices(placements.size());
    ASSERT_FALSE(scene.add(placements, indices));
    for (std::size_t i = 0; i < indices.size(); ++i) {
      ASSERT_TRUE(records.emplace(indices[i], Record{placements[i]}).second);
    }
    most = std::max(most, records.size());
  }

  void remove(std::uint32_t index) {
    ASSERT_FALSE(scene.remove(index));
    records.erase(index);
  }

  std::uint32_t pick(Random& random) const {
    const auto found = records.lower_bound(random.below(records.rbegin()->first + 1));
    return found->first;
  }

  void check(const ViewOptions& options) const {
    ASSERT_EQ(scene.instance_count(), most);
    Counters counters;
    const View view(options);
    const auto kept = kept_by(scene, view, &counters);
    ASSERT_EQ(kept_by(scene, view), kept);
    std::uint64_t shown = 0;
    std::size_t ranges = 0;
    std::size_t indices = 0;
    for (std::uint32_t i = 0; i < most; ++i) {
      ASSERT_EQ(scene.contains(i), records.contains(i));
      if (!records.contains(i)) {
        ASSERT_EQ(scene.placement(i).mesh, nullptr);
        continue;
      }
      const auto& [placement, hidden] = records.at(i);
      const Mesh& mesh = *placement.mesh;
      ASSERT_EQ(scene.placement(i).mesh, &mesh);
      ASSERT_EQ(scene.is_hidden(i), hidden);
      std::vector<Range> own = cull_ranges(mesh, view, placement.world_from_object);
      if (hidden) own.clear();
      ASSERT_EQ(kept[i], covered(own, mesh.triangle_count)) << i;
      shown += hidden ? 0 : mesh.triangle_count;
      ranges += max_ranges(mesh);
      indices += max_indices(mesh);
    }
    EXPECT_EQ(
        counters.triangles_kept + counters.rejected_by_frustum + counters.rejected_by_backface,
        shown);
    EXPECT_EQ(scene.max_ranges(), ranges);
    EXPECT_EQ(max_indices(scene), indices);
  }

  Scene scene = *Scene::create();
  std::map<std::uint32_t, Record> records;
  std::size_t most = 0;
};

TEST(Streaming, AfterAnyChangesASceneMatchesCullingEachInstanceInTurn) {
  const Baked props = bake_finely(
      Model{{box(1), sphere(4), rigged_tube(4, 2)}, {{"", 0, {}}, {"", 1, {}}, {"", 2, {}}}},
      {.max_triangles = 6});
  const Pose pose = posed(props.mesh(2), bent_tube(4, 1, 1));
  Random random(1);
  const auto somewhere = [&] {
    const Matrix4 place = product(translation(random.point_in(field)), tilt());
    return random.below(100) == 0 ? scaling({NAN, 1, 1}) : place;
  };
  const auto some = [&](std::size_t count) {
    std::vector<Placement> placements(count);
    for (Placement& placement : placements) {
      const std::uint32_t kind = random.below(30);
      placement = {kind == 0 ? &pose.mesh() : &props.mesh(kind == 1 ? 2 : kind % 2), somewhere()};
    }
    return placements;
  };
  for_each_target([&](const char* target) {
    SCOPED_TRACE(target);
    World world;
    // It grows, stays as large, and empties; twice, since an empty scene is filled another way.
    for (int step = 0; step < 2400 && !testing::Test::HasFailure(); ++step) {
      const int phase = step % 1200 / 400;
      const std::uint32_t kind = world.records.empty() ? 0 : random.below(4);
      if (kind == 0 && phase < 2) {
        world.add(some(step == 1200 ? 200 : 1 + random.below(phase == 0 ? 20 : 2)));
      } else if (kind == 1 || phase == 2) {
        for (int i = 0; i < (phase == 2 ? 5 : 1) && !world.records.empty(); ++i) {
          world.remove(world.pick(random));
        }
      } else if (kind == 2) {
        const std::uint32_t index = world.pick(random);
        ASSERT_FALSE(world.scene.set_hidden(index, world.records[index].hidden = step % 3 != 0));
      } else {
        const std::uint32_t index = world.pick(random);
        world.scene.move(index, world.records[index].placement.world_from_object = somewhere());
        if (step % 8 == 0) world.scene.refit();
      }
      if (step % 1200 == 1199) {
        ASSERT_TRUE(world.records.empty());
      }
      if (step % 100 == 99) {
        const Vector3 eye = random.point_in(field);
        world.check(look_at(eye, random.point_in(field), random_lens(random, 15)));
      }
    }
  });
}

TEST(Streaming, TheHierarchyStaysNearlyAsGoodAsANewOneAndItsPartsEven) {
  const Baked cube = bake(box());
  Random random(2);
  const auto somewhere = [&] {
    return Placement{&cube.mesh(), translation(random.point_in({{-200, 0, -200}, {200, 0, 200}}))};
  };
  World world;
  for (int i = 0; i < 30000; ++i) {
    if (i >= 6000) world.remove(world.pick(random));
    world.add({somewhere()});
  }
  std::vector<Placement> placements;
  for (const auto& [index, record] : world.records) placements.push_back(record.placement);
  const Scene fresh = *Scene::create(placements);
  Counters churned;
  Counters anew;
  std::array<Counters, 4> parts;
  for (int i = 0; i < 20; ++i) {
    const Vector3 eye = random.point_in({{-150, 3, -150}, {150, 3, 150}});
    ViewOptions options = look_at(eye, {0, 3, 0}, {.far = 100});
    options.tests.backface = false;
    kept_by(world.scene, options, &churned);
    kept_by(fresh, options, &anew);
    for (std::uint32_t p = 0; p < 4; ++p) kept_by(world.scene, View(options), &parts[p], {p, 4});
  }
  EXPECT_EQ(churned.triangles_kept, anew.triangles_kept);
  EXPECT_LT(churned.nodes_visited, anew.nodes_visited * 3 / 2);
  std::uint64_t sum = 0;
  for (const Counters& part : parts) {
    EXPECT_LT(part.triangles_kept, churned.triangles_kept * 3 / 10);
    sum += part.triangles_kept;
  }
  EXPECT_EQ(sum, churned.triangles_kept);
}

TEST(Streaming, AWrongArgumentIsReturnedAndChangesNothing) {
  const Baked baked = bake(box_in_case());
  Scene scene = *Scene::create(baked.asset);
  ASSERT_FALSE(scene.remove(0));
  const auto before = kept_by(scene, look_at({1, 2, 5}));
  const std::array<Placement, 2> one_wrong{{{&baked.mesh(), {}}, {}}};
  std::array<std::uint32_t, 2> indices{};
  for (const std::optional<Error>& error :
       {scene.remove(0), scene.remove(2), scene.set_hidden(0, true),
        scene.set_hidden(~std::size_t{0}, false), scene.add(one_wrong, indices),
        scene.add(baked.asset, {}, std::span(indices).first(1))}) {
    ASSERT_TRUE(error);
    EXPECT_EQ(error->code, ErrorCode::invalid_argument);
  }
  EXPECT_FALSE(scene.add(Placement{}));
  scene.move(0, translation({1, 0, 0}));
  EXPECT_EQ(scene.find_cell(View(look_at({1, 2, 5})), 0).state, PvsState::not_baked);
  EXPECT_EQ(kept_by(scene, look_at({1, 2, 5})), before);
  EXPECT_EQ(*scene.add(one_wrong[0]), 0U);
}

/// An occluder, a part that can be seen through, and one that is movable.
Baked furnished() {
  Model model{{sphere(8), sphere(24)}, {{"wall", 0, {}}}};
  model.meshes[1].see_through = true;
  model.instances.push_back({"glass", 1, translation({2, 0, 0})});
  model.instances.push_back({"door", 0, translation({-2, 0, 0}), Motion::movable});
  return bake_finely(model, {.max_triangles = 2, .pvs = made_up_pvs()});
}

ViewOptions from_afar() {
  ViewOptions options = look_at({1, 2, 40});
  options.tests.pvs = true;
  return options;
}

TEST(Streaming, BakedVisibilityIsOffJustWhileAnOccluderOfItsModelIsGone) {
  const Baked baked = furnished();
  Scene scene = *Scene::create(baked.asset);
  ASSERT_FALSE(scene.remove(1));  // So that the next model's indices are not in a row.
  std::array<std::uint32_t, 3> copy{};
  ASSERT_FALSE(scene.add(baked.asset, product(translation({0, 6, 0}), tilt()), copy));
  EXPECT_EQ(copy, (std::array<std::uint32_t, 3>{1, 3, 4}));
  const auto [wall, glass, door] = copy;
  const auto state = [&](std::size_t i) { return scene.find_cell(View(from_afar()), i).state; };
  ViewOptions plain = from_afar();
  plain.tests.pvs = false;
  const auto all = kept_by(scene, plain);
  const auto seen = kept_by(scene, from_afar());
  ASSERT_NE(seen[glass], all[glass]);

  for (const std::uint32_t harmless : {glass, door}) {
    ASSERT_FALSE(scene.set_hidden(harmless, true));
    EXPECT_EQ(state(wall), PvsState::on);
    ASSERT_FALSE(scene.set_hidden(harmless, false));
  }
  ASSERT_FALSE(scene.set_hidden(wall, true) || scene.set_hidden(wall, true));
  scene.refit();
  EXPECT_EQ(state(glass), PvsState::moved);
  EXPECT_EQ(state(0), PvsState::on);
  EXPECT_EQ(kept_by(scene, from_afar())[glass], all[glass]);
  ASSERT_FALSE(scene.set_hidden(wall, false));
  EXPECT_EQ(kept_by(scene, from_afar()), seen);

  // Another instance that takes its index, even in its place, is no part of the model.
  const Placement old_wall = scene.placement(wall);
  ASSERT_FALSE(scene.remove(wall));
  EXPECT_EQ(*scene.add(old_wall), wall);
  ASSERT_FALSE(scene.set_hidden(wall, true) || scene.set_hidden(wall, false));
  scene.refit();
  EXPECT_EQ(kept_by(scene, from_afar())[glass], all[glass]);
  EXPECT_EQ(kept_by(scene, from_afar())[0], seen[0]);
}

TEST(Streaming, RemovingAPartThatStrayedBringsBakedVisibilityBack) {
  const Baked baked = furnished();
  Scene scene = *Scene::create(baked.asset);
  scene.move(1, translation({5, 0, 0}));
  scene.refit();
  EXPECT_EQ(scene.find_cell(View(from_afar()), 0).state, PvsState::moved);
  ASSERT_FALSE(scene.remove(1));
  scene.refit();
  EXPECT_EQ(scene.find_cell(View(from_afar()), 0).state, PvsState::on);
}

TEST(Streaming, AnAssetMayBeFreedAsSoonAsItsInstancesAreRemoved) {
  const Baked staying = furnished();
  Scene scene = *Scene::create(staying.asset);
  const auto expected = kept_by(scene, from_afar());
  for (int round = 0; round < 3; ++round) {
    {
      const Baked passing = furnished();
      std::array<std::uint32_t, 9> indices{};
      for (std::size_t i = 0; i < 9; i += 3) {
        ASSERT_FALSE(
            scene.add(passing.asset, translation({0, 3, 0}), std::span(indices).subspan(i)));
        scene.move(indices[i], {});  // It now waits for a refit, as does the first.
      }
      scene.move(0, translation({1, 0, 0}));
      for (std::size_t i = 0; i < 9; ++i) ASSERT_FALSE(scene.remove(indices[(4 * i + round) % 9]));
    }
    scene.move(0, {});
    scene.refit();
    auto kept = kept_by(scene, from_afar());
    kept.resize(expected.size());
    EXPECT_EQ(kept, expected);
  }
}

TEST(Streaming, TheFingerprintTellsANewMeshFromOneThatWasAtItsAddress) {
  const Baked baked = bake(box());
  std::vector<std::uint32_t> source(baked.mesh().indices.begin(), baked.mesh().indices.end());
  Mesh mesh = baked.mesh();
  mesh.indices = source;
  Scene scene = *Scene::create(std::array{Placement{&mesh, {}}});
  std::array<VisibleInstance, 2> instances{};
  std::array<Range, 64> ranges{};
  std::array<std::uint32_t, 72> indices{};
  std::array<DrawCommand, 2> draws{};
  const View view(look_at({1, 2, 5}));
  CompactResult last;
  const auto changed = [&] {
    const SceneResult visible = scene.cull(view, {instances, ranges});
    last = compact_indices(scene, visible, indices, draws, {.previous = last.fingerprint});
    return last.changed;
  };
  EXPECT_TRUE(changed());
  ASSERT_FALSE(scene.remove(*scene.add({&mesh, translation({0, 0, 99})})));
  EXPECT_FALSE(changed());

  const SceneResult stale = scene.cull(view, {instances, ranges});
  ASSERT_FALSE(scene.remove(0));
  EXPECT_EQ(compact_indices(scene, stale, indices, draws).status, IndexStatus::no_indices);
  EXPECT_EQ(write_draw_groups(scene, view, stale, {}, draws)[0].command_count, 0U);
  std::ranges::fill(source, 7);
  ASSERT_TRUE(scene.add({&mesh, {}}));
  EXPECT_TRUE(changed());
  EXPECT_EQ(indices[0], 7U);
}

}  // namespace
}  // namespace backcull::test::streaming_test
