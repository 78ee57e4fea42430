// Culling never allocates. This file counts the allocations of the whole test program.
#include "compiler.hpp"
#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/made_up_pvs.hpp"
#include "support/matrices.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"
#include "support/targets.hpp"

#include <backcull/depth_pyramid.hpp>
#include <backcull/indices.hpp>
#include <backcull/scene.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <new>
#include <optional>
#include <vector>

namespace {
thread_local std::size_t allocations = 0;
/// The allocation with this number fails.
[[maybe_unused]] thread_local std::size_t failing = 0;
}  // namespace

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define BACKCULL_SANITIZED
#endif
#endif

#if defined(BACKCULL_SANITIZED) || defined(__SANITIZE_ADDRESS__)

// The sanitizer keeps its own operator new, and reports malloc as well.
extern "C" void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*size*/) {
  ++allocations;
}

#else

// The array and nothrow forms call these, except in MinGW's DLL, where they call its own. So each
// of these must use the same allocator as the one that it replaces.
BACKCULL_NEVER_INLINE void* operator new(std::size_t size) {
  if (++allocations == failing) throw std::bad_alloc();
  void* memory = std::malloc(size + 1);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
BACKCULL_NEVER_INLINE void* operator new(std::size_t size, std::align_val_t alignment) {
  if (++allocations == failing) throw std::bad_alloc();
  const auto unit = static_cast<std::size_t>(alignment);
#ifdef _WIN32
  void* memory = _aligned_malloc(size + 1, unit);
#else
  void* memory = std::aligned_alloc(unit, (size / unit + 1) * unit);
#endif
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
BACKCULL_NEVER_INLINE void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  operator delete(memory);
}
BACKCULL_NEVER_INLINE void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
#ifdef _WIN32
  _aligned_free(memory);
#else
  std::free(memory);
#endif
}

#endif

namespace backcull::test {
namespace {

TEST(Cull, AllocatesNothing) {
  const Baked baked = bake_finely(torus_knot(48));
  const Mesh& mesh = baked.mesh();
  const Result<Scene> scene = Scene::create(baked.asset);
  ASSERT_TRUE(scene);

  const std::size_t at_start = allocations;
  std::vector<Range> ranges(scene->max_ranges({.masks = true}));
  std::vector<VisibleInstance> instances(1);
  std::vector<std::uint32_t> wide(max_indices(mesh));
  std::vector<std::uint16_t> narrow(max_indices(mesh));
  ASSERT_EQ(allocations, at_start + 4) << "allocations are not being counted";

  ViewOptions options = look_at({0.5, 1, 2.5});
  Counters counters;
  for_each_target([&](const char* target) {
    const std::size_t before = allocations;
    for (const Tests& tests : {Tests{}, Tests{.masks = true, .exact = true}}) {
      for (Counters* wanted : {&counters, static_cast<Counters*>(nullptr)}) {
        options.tests = tests;
        const View view(options);
        EXPECT_GT(cull(mesh, view, {}, ranges, wanted).count, 1U);
        EXPECT_TRUE(cull(mesh, view, {}, std::span(ranges).first(1), wanted).overflowed);
        EXPECT_GT(cull_indices(mesh, view, {}, wide, {.counters = wanted}).count, 0U);
        EXPECT_GT(cull_indices(mesh, view, {}, narrow, {.counters = wanted}).count, 0U);
        const SceneResult visible = scene->cull(view, {instances, ranges, wanted});
        EXPECT_GT(visible.ranges.size(), 1U);
        std::array<DrawCommand, 1> draws{};
        EXPECT_GT(compact_indices(*scene, visible, wide, draws).count, 0U);
      }
    }
    EXPECT_EQ(allocations, before) << target;
  });
}

TEST(Scene, AFrameWithMovesAPortalAndOcclusionAllocatesNothing) {
  const Baked baked = bake_finely(torus_knot(48));
  Scene scene = *Scene::create(baked.asset);
  std::vector<Range> ranges(scene.max_ranges());
  std::vector<VisibleInstance> instances(1);
  const std::vector<float> depths(64 * 48, 1);
  DepthPyramid pyramid;
  ASSERT_FALSE(pyramid.build({depths, 64, 48}));
  ViewOptions options = look_at({0, 0, 3});
  options.occluders = &pyramid;
  options.min_pixels = 1;
  options.viewport = {64, 48};
  const Vector3 door[] = {{-1, -1, 2}, {1, -1, 2}, {0, 1, 2}};

  const std::size_t before = allocations;
  for (const std::uint32_t width : {20U, 64U}) {
    scene.move(0, translation({0.01 * width, 0, 0}));
    scene.refit();
    ASSERT_FALSE(pyramid.build({depths, width, 48}));
    EXPECT_GT(scene.cull(View(options).through_portal(door), {instances, ranges}).ranges.size(),
              0U);
  }
  EXPECT_EQ(allocations, before);
}

TEST(Pose, SettingAndCullingAllocateNothing) {
  const Baked baked = bake_finely(with_targets(with_skin(sphere(), 6, 2), 2));
  Random random(1);
  const Posture posture = random_posture(baked.mesh(), random, 0.1);
  Pose pose = *Pose::create(baked.mesh());
  const Placement placement{&pose.mesh(), {}};
  const Scene scene = *Scene::create({&placement, 1});
  std::vector<Range> ranges(scene.max_ranges());
  std::vector<VisibleInstance> instances(1);
  std::vector<std::uint16_t> indices(max_indices(scene));
  const View view(look_at({0, 1, 2}));
  for_each_target([&](const char* target) {
    const std::size_t before = allocations;
    EXPECT_EQ(pose.set(posture.joints, posture.weights), PoseStatus::ok);
    EXPECT_GT(cull(pose.mesh(), view, {}, ranges).count, 1U);
    EXPECT_GT(cull_indices(pose.mesh(), view, {}, indices).count, 0U);
    EXPECT_GT(scene.cull(view, {instances, ranges}).ranges.size(), 1U);
    EXPECT_EQ(allocations, before) << target;
  });
}

TEST(Scene, BakedVisibilityAllocatesNothing) {
  const Baked baked = bake_finely(cracked_case(0.1), {.pvs = made_up_pvs()});
  Scene scene = *Scene::create(baked.asset);
  std::vector<Range> ranges(scene.max_ranges());
  std::vector<VisibleInstance> instances(scene.instance_count());
  ViewOptions options = look_at({1, 2, 5});
  options.tests.pvs = true;
  Counters counters;

  const std::size_t before = allocations;
  scene.move(0, translation({1, 0, 0}));
  scene.move(0, {});
  scene.refit();
  scene.cull(View(options), {instances, ranges});
  scene.cull(View(options), {instances, ranges, &counters});
  EXPECT_EQ(find_cell(baked.asset, View(options)).state, PvsState::on);
  EXPECT_EQ(allocations, before);
  EXPECT_GT(counters.rejected_by_pvs, 0U);
}

TEST(Union, MakingOneAndCullingByItAllocateNothing) {
  const Baked baked = bake_finely(torus_knot(256), {.max_triangles = 2, .pvs = made_up_pvs()});
  Scene scene = *Scene::create(baked.asset);
  std::vector<Range> ranges(scene.max_ranges({.exact = true}));
  std::vector<VisibleInstance> instances(1);
  std::vector<std::uint16_t> indices(max_indices(scene));
  Counters counters;
  for_each_target([&](const char* target) {
    const std::size_t before = allocations;
    for (const Tests& tests : {Tests{}, Tests{.pvs = true}, Tests{.masks = true, .exact = true}}) {
      for (const double x : {0.1, 2.0}) {
        std::array<ViewOptions, 2> options{look_at({x, 0, 3}), look_at({-x, 0, 3})};
        options[0].tests = options[1].tests = tests;
        const std::array<View, 2> eyes{View(options[0]), View(options[1])};
        const View both = View::union_of(eyes);
        EXPECT_GT(cull(baked.mesh(), both, {}, ranges).count, 1U);
        EXPECT_GT(cull_indices(baked.mesh(), both, {}, indices).count, 0U);
        EXPECT_FALSE(scene.set_hidden(0, true) || scene.set_hidden(0, false));
        EXPECT_GT(scene.cull(both, {instances, ranges}).ranges.size(), 1U);
        EXPECT_GT(scene.cull(both, {instances, ranges, &counters}).ranges.size(), 1U);
      }
    }
    EXPECT_EQ(allocations, before) << target;
  });
}

// The sanitizer's allocations cannot be made to fail.
#if defined(__cpp_exceptions) && !defined(BACKCULL_SANITIZED) && !defined(__SANITIZE_ADDRESS__)

TEST(Streaming, AnAddThatRunsOutOfMemoryLeavesTheSceneAsItWas) {
#ifdef BACKCULL_NO_EXCEPTIONS
  GTEST_SKIP() << "without exceptions, a failed allocation ends the program";
#endif
  const Baked baked = bake_finely(cracked_case(0.1), {.pvs = made_up_pvs()});
  ViewOptions view = look_at({1, 2, 9});
  view.tests.pvs = true;
  std::vector<std::uint32_t> added(baked.asset.instances().size());
  std::size_t failures = 0;
  for (bool failed = true; failed; failures += failed ? 1 : 0) {
    Scene scene = *Scene::create(baked.asset);
    const auto before = kept_by(scene, view);
    const std::size_t room = scene.max_ranges();
    failing = allocations + 1 + failures;
    const std::optional<Error> error = scene.add(baked.asset, translation({3, 0, 0}), added);
    failing = 0;
    failed = error.has_value();
    EXPECT_EQ(scene.max_ranges(), failed ? room : 2 * room);
    if (!failed) continue;
    EXPECT_EQ(error->code, ErrorCode::out_of_memory);
    EXPECT_EQ(kept_by(scene, view), before);
    EXPECT_FALSE(scene.add(baked.asset, translation({3, 0, 0}), added));
    EXPECT_EQ(added[0], added.size());
  }
  EXPECT_GE(failures, 3U);
}

TEST(Streaming, RemovingNeedsNoMemory) {
  const Baked baked = bake(box());
  std::vector<Placement> row(100);
  for (int i = 0; i < 100; ++i) row[i] = {&baked.mesh(), translation({3.0 * i, 0, 0})};
  Scene scene = *Scene::create(row);
  for (std::size_t i = 0; i < row.size(); ++i) {
    failing = allocations + 1;
    const bool failed = scene.remove(i * 37 % row.size()).has_value();
    failing = 0;
    ASSERT_FALSE(failed);
    Counters counters;
    kept_by(scene, View({.tests = {false, false}}), &counters);
    ASSERT_EQ(counters.triangles_kept, 12 * (row.size() - 1 - i));
  }
}

#endif

}  // namespace
}  // namespace backcull::test
