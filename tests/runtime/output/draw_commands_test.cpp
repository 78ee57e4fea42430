#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

#include <backcull/scene.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>

namespace backcull::test {
namespace {

TEST(DrawCommands, GoUnmirroredFirstWithEachInstancesOffsets) {
  const VisibleInstance instances[] = {{1, 0, 1, true}, {0, 1, 2, false}, {7, 3, 1, false}};
  const Range ranges[] = {{5, 6}, {0, 2}, {10, 1}, {4, 4}};
  const BufferOffsets offsets[] = {{100, -3}, {900, 50}};
  using Words = std::array<std::int32_t, 5>;  // As the graphics APIs read a command.
  const std::vector<Words> expected{
      {6, 1, 100, -3, 0}, {3, 1, 130, -3, 0}, {12, 1, 12, 0, 7}, {18, 1, 915, 50, 1}};
  for (std::size_t room = 0; room <= 5; ++room) {
    std::vector<DrawCommand> commands(room);
    const DrawCommandCounts counts = write_draw_commands({instances, ranges}, offsets, commands);
    EXPECT_EQ(counts.unmirrored, std::min<std::size_t>(room, 3));
    EXPECT_EQ(counts.mirrored, room >= 4 ? 1U : 0U);
    for (std::size_t i = 0; i < std::min(room, expected.size()); ++i) {
      EXPECT_EQ(std::bit_cast<Words>(commands[i]), expected[i]);
    }
  }
}

/// Each of the four kinds of mesh, as it is and mirrored.
class DrawGroups : public testing::Test {
 protected:
  DrawGroups() {
    for (const Baked& baked : kinds) {
      for (const double x : {1, -1}) placements.push_back({&baked.mesh(), scaling({x, 1, 1})});
    }
  }

  const std::vector<Baked> kinds{
      bake_finely(sphere(6), {.sides = Sides::double_sided}),
      bake_finely(sphere(6), {.winding = Winding::cw}),
      bake_finely(sphere(6), {.sides = Sides::double_sided, .winding = Winding::cw}),
      bake_finely(sphere(6))};
  std::vector<Placement> placements;
};

TEST_F(DrawGroups, HoldEachRangeOnceUnderTheStateThatShowsItsFront) {
  const Scene scene = *Scene::create(placements);
  for (const std::optional<Winding> winding : {std::optional<Winding>(), {Winding::cw}}) {
    ViewOptions options = look_at({1, 2, 5});
    options.winding = winding;
    const View view(options);
    std::vector<VisibleInstance> instances(placements.size());
    std::vector<Range> ranges(scene.max_ranges(view));
    const SceneResult result = scene.cull(view, {instances, ranges});
    std::vector<DrawCommand> commands(result.ranges.size());

    std::vector<std::vector<Range>> drawn(placements.size());
    std::size_t next = 0;
    for (const DrawGroup& group : write_draw_groups(scene, view, result, {}, commands)) {
      EXPECT_EQ(group.first_command, next);
      EXPECT_GT(group.command_count, 0U);
      next += group.command_count;
      for (const DrawCommand& command :
           std::span(commands).subspan(group.first_command, group.command_count)) {
        drawn[command.first_instance].push_back({command.first_index / 3, command.index_count / 3});
        const auto& [mesh, world_from_object] = placements[command.first_instance];
        EXPECT_EQ(group.double_sided, mesh->double_sided);

        // The rasteriser sees only the moved vertices, and the group's state.
        const ModelMesh moved = transformed(
            {.positions = {mesh->positions.begin(), mesh->positions.end()}}, world_from_object);
        const Mesh in_world{.winding = group.clockwise ? Winding::cw : Winding::ccw,
                            .indices = mesh->indices,
                            .positions = moved.positions};
        EXPECT_TRUE(std::ranges::equal(judge(in_world, look_at({1, 2, 5})),
                                       judge(*mesh, options, world_from_object), {},
                                       &Verdict::facing, &Verdict::facing));
      }
    }
    for (std::size_t i = 0; i < placements.size(); ++i) {
      EXPECT_EQ(drawn[i], cull_ranges(*placements[i].mesh, view, placements[i].world_from_object));
    }
    const auto cut_short = write_draw_groups(scene, view, result, {}, std::span(commands).first(1));
    EXPECT_EQ(cut_short[0].command_count, 1U);
    EXPECT_EQ(cut_short[3].first_command + cut_short[3].command_count, 1U);
  }
}

TEST(MaxRanges, InAViewAllowsForItsTests) {
  const Baked baked = bake_finely(soup(2000), {.test_cost = 1000});
  ViewOptions options = look_at({0, 0, 5});
  options.tests.exact = true;
  const View view(options);
  std::vector<Range> ranges(max_ranges(baked.mesh(), view));
  const CullResult result = cull(baked.mesh(), view, {}, ranges);
  EXPECT_FALSE(result.overflowed);
  EXPECT_GT(result.count, max_ranges(baked.mesh()));
  EXPECT_EQ(Scene::create(baked.asset)->max_ranges(view), ranges.size());
  EXPECT_EQ(max_ranges(baked.mesh(), View(look_at({0, 0, 5}))), max_ranges(baked.mesh(), {}));
}

}  // namespace
}  // namespace backcull::test
