#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

#include <backcull/indices.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace backcull::test {
namespace {

/// Two meshes, one of them placed twice and mirrored, and a placement that is far out of view.
class Compaction : public testing::Test {
 protected:
  SceneResult visible_from(const Vector3& eye, const Tests& tests = {}) {
    ViewOptions options = look_at(eye);
    options.tests = tests;
    return scene.cull(View(options), {instances, ranges});
  }

  const Baked knot = bake_finely(torus_knot(48), {.test_cost = 1});
  const Baked ball = bake_finely(sphere(12), {.test_cost = 1});
  const std::vector<Placement> placements{
      {&knot.mesh(), {}},
      {&ball.mesh(), translation({1, 0, 0})},
      {&knot.mesh(), product(translation({0, 1, 0}), scaling({-1, 1, 1}))},
      {&ball.mesh(), translation({0, 1e4, 0})}};
  Scene scene = *Scene::create(placements);
  std::vector<VisibleInstance> instances = std::vector<VisibleInstance>(4);
  std::vector<Range> ranges = std::vector<Range>(scene.max_ranges({.exact = true}));
  std::vector<std::uint32_t> indices = std::vector<std::uint32_t>(max_indices(scene));
  std::vector<DrawCommand> draws = std::vector<DrawCommand>(4);
};

TEST_F(Compaction, GivesEachVisibleInstanceOneDrawOfItsKeptTriangles) {
  EXPECT_EQ(indices.size(), 2 * (knot.mesh().indices.size() + ball.mesh().indices.size()));
  const BufferOffsets offsets[] = {{11, 5}, {22, -6}};
  std::vector<std::uint16_t> narrow(indices.size());
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Vector3 eye{random.uniform(-4, 4), random.uniform(-1, 1), random.uniform(3, 6)};
    const SceneResult visible = visible_from(eye, {.exact = trial % 2 != 0});
    ASSERT_EQ(visible.instances.size(), 3U);
    ASSERT_EQ(compact_indices(scene, visible, narrow, draws).status, IndexStatus::ok);
    const CompactResult result =
        compact_indices(scene, visible, indices, draws, {.offsets = offsets});
    ASSERT_EQ(result.status, IndexStatus::ok);

    std::vector<std::uint32_t> expected;
    for (std::size_t i = 0; i < visible.instances.size(); ++i) {
      const VisibleInstance& item = visible.instances[i];
      const Mesh& mesh = *placements[item.instance].mesh;
      const std::vector<bool> kept =
          covered(visible.ranges.subspan(item.first_range, item.range_count), mesh.triangle_count);
      EXPECT_EQ(draws[i].first_index, expected.size());
      for (std::size_t k = 0; k < mesh.indices.size(); ++k) {
        if (kept[k / 3]) expected.push_back(mesh.indices[k]);
      }
      EXPECT_EQ(draws[i].first_index + draws[i].index_count, expected.size());
      EXPECT_EQ(draws[i].instance_count, 1U);
      EXPECT_EQ(draws[i].first_instance, item.instance);
      EXPECT_EQ(draws[i].base_vertex, item.instance < 2 ? offsets[item.instance].base_vertex : 0);
    }
    EXPECT_TRUE(std::ranges::equal(std::span(indices).first(result.count), expected));
    EXPECT_TRUE(std::ranges::equal(std::span(narrow).first(result.count), expected));
  }
}

TEST_F(Compaction, CopiesNothingWhileTheKeptTrianglesStayTheSame) {
  const CompactResult first = compact_indices(scene, visible_from({0, 0, 5}), indices, draws);
  EXPECT_TRUE(first.changed);
  const DrawCommand last_draw = draws[2];

  std::ranges::fill(indices, 77);
  draws[2] = {};
  const CompactOptions options{.previous = first.fingerprint};
  const CompactResult same =
      compact_indices(scene, visible_from({0, 0, 5 + 1e-9}), indices, draws, options);
  EXPECT_FALSE(same.changed);
  EXPECT_EQ(same.count, first.count);
  EXPECT_EQ(same.fingerprint, first.fingerprint);
  EXPECT_EQ(draws[2].first_index + draws[2].index_count,
            last_draw.first_index + last_draw.index_count);
  EXPECT_EQ(std::ranges::count(indices, 77U), std::ssize(indices));

  std::vector<std::uint16_t> narrow(indices.size());
  EXPECT_TRUE(compact_indices(scene, visible_from({0, 0, 5}), narrow, draws, options).changed);
  EXPECT_TRUE(compact_indices(scene, visible_from({1, 0, 5}), indices, draws, options).changed);
  scene.move(1, translation({0, -1e4, 0}));
  EXPECT_TRUE(compact_indices(scene, visible_from({0, 0, 5}), indices, draws, options).changed);
}

TEST_F(Compaction, TellsTheSameRangesOfAnotherMeshOrOfAnotherSplitApart) {
  const Range some[] = {{0, 4}, {8, 2}};
  std::vector<std::uint64_t> fingerprints{0};
  for (const std::vector<VisibleInstance>& items : std::vector<std::vector<VisibleInstance>>{
           {}, {{0, 0, 2}}, {{1, 0, 2}}, {{0, 0, 1}, {1, 1, 1}}, {{1, 0, 1}, {0, 1, 1}}}) {
    const CompactResult result = compact_indices(scene, {items, some}, indices, draws);
    EXPECT_EQ(std::ranges::count(fingerprints, result.fingerprint), 0);
    fingerprints.push_back(result.fingerprint);
  }
}

TEST_F(Compaction, SaysHowMuchRoomItNeedsAndWritesNoIndexWithoutIt) {
  const SceneResult visible = visible_from({0, 0, 5});
  const CompactResult needed = compact_indices(scene, visible, std::span(indices).first(0), draws);
  EXPECT_EQ(needed.status, IndexStatus::buffer_too_small);
  EXPECT_EQ(needed.fingerprint, 0U);
  const auto status_with = [&](std::size_t index_room, std::size_t draw_room) {
    return compact_indices(scene, visible, std::span(indices).first(index_room),
                           std::span(draws).first(draw_room))
        .status;
  };
  EXPECT_EQ(status_with(needed.count - 1, 3), IndexStatus::buffer_too_small);
  EXPECT_EQ(status_with(needed.count, 2), IndexStatus::buffer_too_small);
  EXPECT_EQ(std::ranges::count(indices, 0U), std::ssize(indices));
  EXPECT_EQ(status_with(needed.count, 3), IndexStatus::ok);
}

TEST(CompactionOfOwnArrays, ReadsThemAndRefusesThoseThatDoNotFit) {
  const Baked bare = bake_finely(grid(1), {.geometry = false});
  const Scene scene = *Scene::create(bare.asset);
  const VisibleInstance item{0, 0, 1, false};
  const Range range{1, 1};
  const SceneResult visible{{&item, 1}, {&range, 1}};
  std::array<std::uint32_t, 3> wide{};
  std::array<std::uint16_t, 3> narrow{};
  std::array<DrawCommand, 1> draws{};
  const auto status_with = [&](auto& output, const MeshArrays& arrays) {
    return compact_indices(scene, visible, output, draws, {.geometry = {&arrays, 1}}).status;
  };
  const std::uint16_t small[] = {0, 1, 2, 9, 8, 7};
  const std::uint32_t large[] = {0, 1, 2, 70'000, 5, 6};
  EXPECT_EQ(compact_indices(scene, visible, wide, draws).status, IndexStatus::no_indices);
  EXPECT_EQ(status_with(wide, {.indices16 = std::span(small).first(3)}), IndexStatus::no_indices);
  EXPECT_EQ(status_with(wide, {.indices16 = small}), IndexStatus::ok);
  EXPECT_EQ(wide, (std::array<std::uint32_t, 3>{9, 8, 7}));
  const MeshArrays many{.vertex_count = 70'001, .indices32 = large};
  EXPECT_EQ(status_with(narrow, many), IndexStatus::too_many_vertices);
  EXPECT_EQ(status_with(wide, many), IndexStatus::ok);
  EXPECT_EQ(wide, (std::array<std::uint32_t, 3>{70'000, 5, 6}));
}

}  // namespace
}  // namespace backcull::test
