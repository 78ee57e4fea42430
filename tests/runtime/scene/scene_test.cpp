#include <backcull/scene.hpp>

#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <map>
#include <thread>

namespace backcull::test {
namespace {

struct Draws {
  std::vector<Range> ranges;
  bool mirrored = false;

  friend bool operator==(const Draws&, const Draws&) = default;
};

/// By instance.
using Frame = std::map<std::uint32_t, Draws>;

/// One call of Scene::cull(), with its own buffers.
struct Call {
  std::vector<VisibleInstance> instances;
  std::vector<Range> ranges;
  SceneResult result;

  Call(std::size_t instance_room, std::size_t range_room)
      : instances(instance_room), ranges(range_room) {}
  explicit Call(const Scene& scene, const Tests& tests = {})
      : Call(scene.instance_count(), scene.max_ranges(tests)) {}

  Frame run(const Scene& scene, const View& view, Counters* counters = nullptr,
            ScenePart part = {}) {
    result = scene.cull(view, {instances, ranges, counters}, part);
    Frame frame;
    for (const VisibleInstance& visible : result.instances) {
      const auto own = result.ranges.subspan(visible.first_range, visible.range_count);
      const Draws draws{{own.begin(), own.end()}, visible.mirrored};
      EXPECT_TRUE(frame.emplace(visible.instance, draws).second);
    }
    return frame;
  }
};

Frame each_in_turn(std::span<const Placement> placements, const View& view) {
  Frame frame;
  for (std::uint32_t i = 0; i < placements.size(); ++i) {
    const Mesh& mesh = *placements[i].mesh;
    std::vector<Range> ranges(max_ranges(mesh, {.exact = true}));
    const CullResult result = cull(mesh, view, placements[i].world_from_object, ranges);
    ranges.resize(result.count);
    if (result.count > 0) frame[i] = {ranges, result.mirrored};
  }
  return frame;
}

/// A knot, a ball and a plank.
const Asset& props() {
  static const Baked baked = bake_finely(
      Model{{torus_knot(16), sphere(5), transformed(box(2), scaling({2, 0.1, 0.2}))},
            {{"", 0, {}}, {"", 2, translation({3, 0, 0})}, {"", 1, scaling({-1, 1, 1})}}},
      {.max_triangles = 6});
  return baked.asset;
}

constexpr Box field{{-30, -5, -30}, {30, 5, 30}};

Matrix4 random_transform(Random& random, const Vector3& origin = {}) {
  Vector3 scale = random.point_in({{0.3, 0.3, 0.3}, {1.5, 1.5, 1.5}});
  if (random.below(4) == 0) scale[1] = -scale[1];
  const Vector3 axis = random.direction();
  const Matrix4 pose = product(scaling(scale), rotation(axis, random.uniform(0, 7)));
  return product(translation(origin), product(translation(random.point_in(field)), pose));
}

std::vector<Placement> crowd(std::size_t count, Random& random, const Vector3& origin = {}) {
  std::vector<Placement> placements;
  while (placements.size() < count) {
    placements.push_back({&props().meshes()[random.below(3)], random_transform(random, origin)});
  }
  return placements;
}

ViewOptions random_view(Random& random, const Vector3& origin = {}) {
  const Vector3 eye = transform_point(translation(origin), random.point_in(field));
  const Vector3 target = transform_point(translation(origin), random.point_in(field));
  return look_at(eye, target, random_lens(random, 15));
}

std::uint64_t total_of(const Counters& c) {
  return c.triangles_kept + c.rejected_by_frustum + c.rejected_by_backface + c.rejected_by_masks +
         c.rejected_by_exact + c.rejected_by_size + c.rejected_by_occlusion;
}

std::uint64_t triangles_of(std::span<const Placement> placements) {
  std::uint64_t sum = 0;
  for (const Placement& placement : placements) sum += placement.mesh->triangle_count;
  return sum;
}

TEST(Scene, MatchesCullingEachInstanceInTurnAtAnySize) {
  Random random(1);
  std::size_t seen = 0;
  for (const std::size_t count : {0, 1, 7, 8, 9, 64, 65, 513, 700}) {
    const Vector3 origin{count % 2 == 0 ? 0 : 6e6, 0, 0};
    const std::vector<Placement> placements = crowd(count, random, origin);
    const Scene scene = *Scene::create(placements);
    for (int shot = 0; shot < 8; ++shot) {
      ViewOptions options = random_view(random, origin);
      const Plane floor{0, 1, 0, 1};
      options.clip_planes = {&floor, random.below(2)};
      options.tests = {shot != 1, shot != 2, shot == 3, shot == 4};
      options.join_gap = shot == 5 ? 20 : 0;
      const View view(options);
      Call call(scene, options.tests);
      for_each_target([&](const char* target) {
        const Frame frame = call.run(scene, view);
        EXPECT_EQ(frame, each_in_turn(placements, view)) << count << ' ' << shot << ' ' << target;
        EXPECT_FALSE(call.result.overflowed || call.result.incomplete);
        seen += frame.size();
      });
    }
  }
  EXPECT_GT(seen, 1000U);
}

TEST(Scene, LosesNothingThatShowsAndDropsWholeInstancesThatDoNot) {
  Random random(2);
  for (const Convention& convention : conventions()) {
    std::vector<Placement> placements = crowd(150, random);
    placements.push_back(
        {&props().meshes()[2], product(translation({0, 0, 20}), scaling({4, 60, 1}))});
    const Scene scene = *Scene::create(placements);
    ViewOptions view = look_at({3, 1, 35}, {}, {.near = 0.5, .convention = convention});
    const std::size_t unhidden = Call(scene).run(scene, View(view)).size();

    DepthImage image(97, 64, convention.reversed_z);
    std::vector<std::vector<Outline>> shapes;
    for (const auto& [mesh, transform] : placements) {
      for (const Outline& shape : shapes.emplace_back(outlines(*mesh, view, transform))) {
        image.draw(shape);
      }
    }
    const DepthPyramid pyramid = pyramid_of(image.buffer());
    view.occluders = &pyramid;
    Counters counters;
    Frame frame = Call(scene).run(scene, View(view), &counters);
    EXPECT_LT(frame.size(), unhidden / 2);
    EXPECT_EQ(total_of(counters), triangles_of(placements));
    for (std::uint32_t i = 0; i < placements.size(); ++i) {
      const auto verdicts = judge(*placements[i].mesh, view, placements[i].world_from_object);
      for (const std::uint32_t t : lost_triangles(verdicts, frame[i].ranges)) {
        ASSERT_FALSE(image.shows(shapes[i][t])) << "instance " << i << ", triangle " << t;
      }
    }
  }
}

TEST(Scene, DropsSmallInstancesAsCullingEachInTurnDoes) {
  Random random(3);
  const std::vector<Placement> placements = crowd(600, random);
  const Scene scene = *Scene::create(placements);
  ViewOptions options = look_at({0, 3, 40});
  options.viewport = {200, 200};
  std::size_t before = placements.size();
  for (const float min_pixels : {0.0F, 8.0F, 16.0F, 60.0F}) {
    options.min_pixels = min_pixels;
    Counters counters;
    const Frame frame = Call(scene).run(scene, View(options), &counters);
    // An instance's box can be a little tighter than those of its nodes, which are padded.
    const Frame most = each_in_turn(placements, View(options));
    for (const auto& [instance, draws] : frame) EXPECT_EQ(draws, most.at(instance));
    options.min_pixels *= 1.05F;
    for (const auto& entry : each_in_turn(placements, View(options))) {
      EXPECT_TRUE(frame.contains(entry.first));
    }
    EXPECT_EQ(total_of(counters), triangles_of(placements));
    EXPECT_LT(frame.size(), std::exchange(before, frame.size()));
  }
}

TEST(Scene, IsRightAfterMovesAndTightAfterARefit) {
  Random random(4);
  std::vector<Placement> placements = crowd(600, random);
  const std::vector<Placement> home = placements;
  Scene scene = *Scene::create(placements);
  const View narrow(look_at({-20, 30, -20}, {-20, 0, -20}, {.fov = 10}));
  const auto nodes_visited = [&] {
    Counters counters;
    Call(scene).run(scene, narrow, &counters);
    return counters.nodes_visited;
  };
  const std::uint64_t fresh = nodes_visited();
  EXPECT_LT(fresh, placements.size() / 3);

  // One goes into view and comes home, where it is inside all the boxes that it stretched.
  for (std::size_t i = 0; i < 8; ++i) {
    scene.move(i, translation({-20, 0, -20}));
    scene.refit();
    scene.move(i, home[i].world_from_object);
    scene.refit();
    EXPECT_EQ(nodes_visited(), fresh);
  }

  for (int step = 0; step < 12; ++step) {
    for (int moves = 0; moves < 40; ++moves) {
      const std::uint32_t i = random.below(placements.size());
      placements[i].world_from_object = random_transform(random, {step * 3.0, 0, 0});
      scene.move(i, placements[i].world_from_object);
      EXPECT_EQ(scene.placement(i).world_from_object.elements,
                placements[i].world_from_object.elements);
    }
    if (step % 2 == 0) scene.refit();
    const View view(random_view(random));
    EXPECT_EQ(Call(scene).run(scene, view), each_in_turn(placements, view)) << step;
  }
  for (std::size_t i = 0; i < home.size(); ++i) scene.move(i, home[i].world_from_object);
  EXPECT_GT(nodes_visited(), fresh);
  scene.refit();
  EXPECT_EQ(nodes_visited(), fresh);
}

TEST(Scene, KeepsInstancesThatCannotBeCulledAndStillCullsTheRest) {
  Random random(5);
  ModelMesh skinned = box();
  skinned.deforming = true;
  const Baked actor = bake_finely(skinned);
  std::vector<Placement> placements = crowd(100, random);
  placements[10].mesh = &actor.mesh();
  placements[20].world_from_object(0, 3) = std::numeric_limits<double>::quiet_NaN();
  placements[30].world_from_object(1, 1) = std::numeric_limits<double>::infinity();
  placements[40].world_from_object(3, 0) = 0.5;
  const Scene scene = *Scene::create(placements);
  ViewOptions options = look_at({0, 99, 0}, {0, 100, 0});
  EXPECT_EQ(Call(scene).run(scene, View(options)).size(), 4U);
  options = look_at({0, 0, 1e5});
  options.min_pixels = 1;
  options.viewport = {100, 100};
  EXPECT_EQ(Call(scene).run(scene, View(options)).size(), 4U);
}

TEST(Scene, PartsOnThreadsAddUpToTheWholeAndShareItEvenly) {
  Random random(6);
  const std::vector<Placement> placements = crowd(6000, random);
  const Scene scene = *Scene::create(placements);
  ViewOptions options = look_at({0, 0, 0}, {1, 0, 1});
  options.min_pixels = 10;
  options.viewport = {200, 200};
  const View view(options);
  const Frame whole = Call(scene).run(scene, view);
  for (const std::uint32_t count : {2U, 5U}) {
    std::vector<Frame> frames(count);
    std::vector<Counters> counters(count);
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (std::uint32_t i = 0; i < count; ++i) {
      threads.emplace_back([&, i] {
        frames[i] = Call(scene).run(scene, view, &counters[i], {i, count});
      });
    }
    Frame joined;
    std::uint64_t total = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      threads[i].join();
      EXPECT_GT(frames[i].size() * count * 10, whole.size() * 7);
      joined.merge(frames[i]);
      EXPECT_TRUE(frames[i].empty()) << "two parts gave the same instance";
      total += total_of(counters[i]);
    }
    EXPECT_EQ(joined, whole);
    EXPECT_EQ(total, triangles_of(placements));
  }
  Call call(scene);
  EXPECT_TRUE(call.run(scene, view, nullptr, {2, 2}).empty());
  EXPECT_TRUE(call.result.incomplete);
}

TEST(Scene, ShortBuffersCoarsenRangesAndThenSayWhatIsMissing) {
  Random random(7);
  const Scene scene = *Scene::create(crowd(200, random));
  const View view(look_at({0, 0, 20}));
  Call roomy(scene);
  const Frame exact = roomy.run(scene, view);
  const std::size_t needed = roomy.result.ranges.size();
  ASSERT_GT(needed, 2 * exact.size());

  for (const std::size_t room : {needed, needed - 1, needed / 2, exact.size()}) {
    Call call(exact.size(), room);
    Frame frame = call.run(scene, view);
    EXPECT_FALSE(call.result.incomplete) << room;
    EXPECT_EQ(call.result.overflowed, room < needed) << room;
    for (const auto& [instance, draws] : exact) {
      const std::uint32_t count = scene.placement(instance).mesh->triangle_count;
      const std::vector<bool> wanted = covered(draws.ranges, count);
      const std::vector<bool> kept = covered(frame[instance].ranges, count);
      for (std::uint32_t t = 0; t < count; ++t) ASSERT_TRUE(kept[t] || !wanted[t]) << room;
    }
  }
  for (Call call :
       {Call(exact.size() - 1, needed), Call(exact.size(), exact.size() - 1), Call(0, 0)}) {
    EXPECT_LT(call.run(scene, view).size(), exact.size());
    EXPECT_TRUE(call.result.incomplete);
  }
}

TEST(Scene, APortalNarrowsItAndOneOutOfSightEmptiesIt) {
  Random random(8);
  const std::vector<Placement> placements = crowd(300, random);
  const Scene scene = *Scene::create(placements);
  const View whole(look_at({0, 0, 20}));
  std::vector<Vector3> door{{-1, -1, 10}, {1, -1, 10}, {1, 1, 10}, {-1, 1, 10}};
  const Frame frame = Call(scene).run(scene, whole.through_portal(door));
  EXPECT_EQ(frame, each_in_turn(placements, whole.through_portal(door)));
  EXPECT_FALSE(frame.empty());

  for (Vector3& corner : door) corner[2] = 30;
  Counters counters;
  EXPECT_TRUE(Call(scene).run(scene, whole.through_portal(door), &counters).empty());
  EXPECT_EQ(counters.rejected_by_frustum, triangles_of(placements));
}

TEST(Scene, TakesAnAssetsInstancesAndRefusesAMissingMesh) {
  const Scene scene = *Scene::create(props());
  ASSERT_EQ(scene.instance_count(), 3U);
  EXPECT_EQ(scene.placement(1).mesh, &props().meshes()[2]);
  EXPECT_EQ(scene.placement(1).world_from_object(0, 3), 3);
  const Mesh blank;
  for (const Placement& placement : {Placement{}, Placement{&blank}}) {
    const Result<Scene> refused = Scene::create({&placement, 1});
    ASSERT_FALSE(refused);
    EXPECT_EQ(refused.error().code, ErrorCode::invalid_argument);
  }
}

}  // namespace
}  // namespace backcull::test
