// The C API: depth settings, structs of other sizes, and the calls that take a view.
#include "c_api/fixture.hpp"

#include "support/files.hpp"

#include <backcull/indices.hpp>
#include <backcull/scene.hpp>

#include <algorithm>
#include <cstring>

namespace backcull::test {
namespace {

TEST_F(CApi, ClampsDepthAndTakesAnOrthographicDirection) {
  ViewOptions expected = look_at({0, 0, 3}, {}, {.ortho = 5, .near = 2.9, .far = 3.1});
  options.clip_from_world = to_c(expected.clip_from_world);
  options.reversed_z = true;
  options.forward[2] = -1;
  for (options.clamp = 0; options.clamp < 4; ++options.clamp) {
    expected.clamp_near = (options.clamp & BACKCULL_CLAMP_NEAR) != 0;
    expected.clamp_far = (options.clamp & BACKCULL_CLAMP_FAR) != 0;
    ASSERT_EQ(backcull_view_set(view, &options), BACKCULL_OK);
    EXPECT_TRUE(backcull_view_contradicts_reversed_z(view));
    EXPECT_EQ(ranges_from_c(), cull_ranges(baked.mesh(), View(expected)));
  }
  EXPECT_EQ(backcull_view_set(view, &options), BACKCULL_ERROR_INVALID_ARGUMENT);
}

TEST_F(CApi, ReadsNoMoreOfTheOptionsThanAnEarlierHeaderHad) {
  const std::vector<Range> expected = ranges_from_c();
  constexpr std::size_t first_size = offsetof(backcull_view_options, forward);
  std::memset(&options, 0xFF, sizeof options);
  backcull_view_options_init(&options, first_size);
  options.clip_from_world = to_c(camera.clip_from_world);
  ASSERT_EQ(backcull_view_set(view, &options), BACKCULL_OK);
  EXPECT_FALSE(backcull_view_contradicts_reversed_z(view));
  EXPECT_EQ(ranges_from_c(), expected);
}

TEST_F(CApi, GroupsDrawCommandsInBuffersSizedForTheView) {
  options.tests |= BACKCULL_TEST_EXACT;
  ASSERT_EQ(backcull_view_set(view, &options), BACKCULL_OK);
  EXPECT_EQ(backcull_max_ranges_in_view(mesh, view), backcull_max_ranges(mesh, options.tests));
  backcull_scene* scene = nullptr;
  ASSERT_EQ(backcull_scene_create_from_asset(asset, &scene, nullptr), BACKCULL_OK);
  backcull_visible_instance instances[2];
  std::vector<backcull_range> ranges(backcull_scene_max_ranges_in_view(scene, view));
  EXPECT_EQ(ranges.size(), backcull_scene_max_ranges(scene, options.tests));
  const backcull_scene_output output{instances, 2, ranges.data(), ranges.size()};
  backcull_scene_result result;
  EXPECT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &result), BACKCULL_OK);

  std::vector<backcull_draw_command> commands(result.range_count);
  backcull_draw_group groups[4];
  const auto write = [&](std::size_t room) {
    return backcull_write_draw_groups(scene, view, &result, nullptr, 0, commands.data(), room,
                                      groups);
  };
  EXPECT_EQ(write(commands.size() - 1), BACKCULL_ERROR_BUFFER_TOO_SMALL);
  EXPECT_EQ(write(commands.size()), BACKCULL_OK);
  EXPECT_EQ(groups[0].command_count, ranges_from_c().size());
  EXPECT_TRUE(groups[1].clockwise && !groups[1].double_sided);
  EXPECT_EQ(commands.at(groups[1].first_command).first_instance, 1U);
  EXPECT_EQ(groups[2].first_command, commands.size());
  backcull_scene_destroy(scene);
}

TEST_F(CApi, CompactsAScenesIndicesAndSkipsThemWhenNothingChanged) {
  backcull_scene* scene = nullptr;
  ASSERT_EQ(backcull_scene_create_from_asset(asset, &scene, nullptr), BACKCULL_OK);
  backcull_visible_instance instances[2];
  std::vector<backcull_range> ranges(backcull_scene_max_ranges_in_view(scene, view));
  const backcull_scene_output output{instances, 2, ranges.data(), ranges.size()};
  backcull_scene_result visible;
  EXPECT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &visible), BACKCULL_OK);
  EXPECT_EQ(backcull_scene_max_indices(scene), 2 * max_indices(baked.mesh()));

  std::vector<std::uint16_t> indices(backcull_scene_max_indices(scene));
  backcull_index_buffer buffer{indices.data(), indices.size(), 2};
  backcull_draw_command draws[2];
  backcull_compact_result result;
  const auto compact = [&](const backcull_compact_options* with) {
    return backcull_compact_indices(scene, &visible, &buffer, draws, 2, with, &result);
  };
  EXPECT_EQ(compact(nullptr), BACKCULL_OK);
  std::vector<std::uint16_t> expected(max_indices(baked.mesh()));
  expected.resize(cull_indices(baked.mesh(), View(camera), {}, expected).count);
  EXPECT_TRUE(std::ranges::equal(std::span(indices).first(draws[0].index_count), expected));
  EXPECT_EQ(draws[1].first_index + draws[1].index_count, result.count);
  EXPECT_TRUE(result.changed);

  const backcull_buffer_offsets offsets[] = {{0, 0}, {0, 9}};
  backcull_compact_options with{sizeof with, result.fingerprint, offsets, 2};
  EXPECT_EQ(compact(&with), BACKCULL_OK);
  EXPECT_FALSE(result.changed);
  EXPECT_EQ(draws[1].base_vertex, 9);

  const std::vector<std::uint32_t> sevens(max_indices(baked.mesh()), 7);
  backcull_geometry own[2] = {{}, {nullptr, 8, 0, sevens.data(), sevens.size(), 4}};
  with.geometry = own;
  with.geometry_count = 2;
  EXPECT_EQ(compact(&with), BACKCULL_OK);
  EXPECT_EQ(indices[0], expected[0]);
  EXPECT_EQ(indices[draws[1].first_index], 7);

  buffer.capacity = result.count - 1;
  EXPECT_EQ(compact(&with), BACKCULL_ERROR_BUFFER_TOO_SMALL);
  EXPECT_EQ(result.count, buffer.capacity + 1);
  own[1].index_size = 3;
  EXPECT_EQ(compact(&with), BACKCULL_ERROR_INVALID_ARGUMENT);
  with.struct_size = 0;
  EXPECT_EQ(compact(&with), BACKCULL_ERROR_INVALID_ARGUMENT);
  instances[1].instance = 2;
  EXPECT_EQ(compact(nullptr), BACKCULL_ERROR_INVALID_ARGUMENT);
  backcull_scene_destroy(scene);
}

TEST(CApiFiles, MapsAFileAndGivesItsTolerance) {
  const TempFolder folder;
  const std::string path = folder.file("a.bcull");
  ASSERT_FALSE(write_file(path, *bake_finely(box(), {.position_tolerance = 0.125}).bytes));
  backcull_asset* asset = nullptr;
  ASSERT_EQ(backcull_asset_open_mapped(path.c_str(), &asset, nullptr), BACKCULL_OK);
  backcull_mesh_info info;
  EXPECT_EQ(backcull_mesh_get_info(backcull_asset_mesh(asset, 0), &info, sizeof info), BACKCULL_OK);
  EXPECT_EQ(info.position_tolerance, 0.125);
  backcull_asset_destroy(asset);
}

TEST(CApiFiles, GivesTheRunsOfMeshlets) {
  const auto baked = bake_finely(sphere(8), {.preset = Preset::meshlets});
  backcull_asset* asset = nullptr;
  ASSERT_EQ(backcull_asset_open_memory(baked.bytes->data(), baked.bytes->size(), &asset, nullptr),
            BACKCULL_OK);
  backcull_mesh_info info;
  EXPECT_EQ(backcull_mesh_get_info(backcull_asset_mesh(asset, 0), &info, sizeof info), BACKCULL_OK);
  const std::span<const GpuCluster> runs = baked.mesh().meshlet_runs;
  ASSERT_EQ(runs.size(), 4 * info.cluster_count);
  ASSERT_NE(info.meshlet_runs, nullptr);
  EXPECT_TRUE(std::ranges::equal(std::span(info.meshlet_runs + 8 * (runs.size() - 1), 8),
                                 runs.back().words));
  backcull_asset_destroy(asset);
}

}  // namespace
}  // namespace backcull::test
