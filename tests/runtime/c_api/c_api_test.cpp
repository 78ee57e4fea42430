#include "c_api/fixture.hpp"

#include "support/files.hpp"

#include <backcull/depth_pyramid.hpp>
#include <backcull/gpu.hpp>
#include <backcull/indices.hpp>
#include <backcull/scene.hpp>

#include <algorithm>
#include <cstring>

namespace backcull::test {
namespace {

constexpr backcull_status ok = BACKCULL_OK;
constexpr backcull_status invalid = BACKCULL_ERROR_INVALID_ARGUMENT;

std::string_view text_of(backcull_string text) {
  return {text.data, text.size};
}

TEST_F(CApi, DescribesTheAsset) {
  EXPECT_STREQ(backcull_version(), BACKCULL_VERSION);
  EXPECT_STREQ(backcull_instruction_set(), instruction_set());
  EXPECT_EQ(backcull_asset_mesh_count(asset), 1);
  EXPECT_EQ(backcull_asset_mesh(asset, 1), nullptr);
  EXPECT_EQ(backcull_asset_box(asset).high[0], baked.asset.box().high[0]);

  backcull_instance instance;
  EXPECT_EQ(backcull_asset_instance(asset, backcull_asset_instance_count(asset), &instance),
            invalid);
  ASSERT_EQ(backcull_asset_instance(asset, 1, &instance), ok);
  EXPECT_EQ(text_of(instance.name), "twin");
  EXPECT_EQ(instance.world_from_object.elements[12], 2);

  backcull_property property;
  EXPECT_EQ(backcull_asset_property(asset, backcull_asset_property_count(asset), &property),
            invalid);
  ASSERT_EQ(backcull_asset_property(asset, 0, &property), ok);
  EXPECT_EQ(text_of(property.key), baked.asset.properties()[0].key);
  EXPECT_EQ(text_of(property.value), baked.asset.properties()[0].value);
}

TEST_F(CApi, DescribesAMesh) {
  backcull_mesh_info info;
  EXPECT_EQ(backcull_mesh_get_info(mesh, &info, 8), invalid);
  ASSERT_EQ(backcull_mesh_get_info(mesh, &info, sizeof info), ok);
  EXPECT_EQ(text_of(info.name), "knot");
  EXPECT_EQ(text_of(info.material), "brass");
  EXPECT_EQ(info.triangle_count, 24 * 64);
  EXPECT_EQ(info.cluster_count, baked.mesh().cluster_count);
  EXPECT_EQ(info.indices, baked.mesh().indices.data());
  EXPECT_EQ(info.positions, baked.mesh().positions.data());
  EXPECT_EQ(info.joint_weights, baked.mesh().skin.weights.data());
  EXPECT_EQ(info.meshlets, nullptr);
  EXPECT_EQ(info.meshlet_runs, nullptr);

  backcull_attribute attribute;
  EXPECT_EQ(backcull_mesh_attribute(mesh, info.attribute_count, &attribute), invalid);
  ASSERT_EQ(backcull_mesh_attribute(mesh, 0, &attribute), ok);
  EXPECT_EQ(attribute.semantic, BACKCULL_SEMANTIC_UV);
  EXPECT_EQ(attribute.set, 1);
  EXPECT_EQ(attribute.values[attribute.components * info.vertex_count - 1], 0.5F);

  backcull_joint joint;
  EXPECT_EQ(backcull_mesh_joint(mesh, info.joint_count, &joint), invalid);
  ASSERT_EQ(backcull_mesh_joint(mesh, 0, &joint), ok);
  EXPECT_EQ(text_of(joint.name), "hip");
  EXPECT_EQ(joint.joint_from_object.elements[14], 3);
}

TEST_F(CApi, SaysWhyAFileDoesNotOpen) {
  const TempFolder folder;
  std::string bytes(reinterpret_cast<const char*>(baked.bytes->data()), baked.bytes->size());
  const auto expect = [&](const std::string& path, backcull_status status) {
    backcull_asset* opened = asset;
    backcull_error error;
    EXPECT_EQ(backcull_asset_open(path.c_str(), &opened, &error), status);
    EXPECT_EQ(opened, nullptr);
    EXPECT_NE(std::strstr(error.message, ".bcull"), nullptr) << error.message;
  };
  expect(folder.file("absent.bcull"), BACKCULL_ERROR_IO);
  expect(folder.file(std::string(3000, 'x') + ".bcull"), BACKCULL_ERROR_IO);
  expect(folder.write("text.bcull", std::string(200, 'x')), BACKCULL_ERROR_NOT_BCULL);
  expect(folder.write("half.bcull", bytes.substr(0, bytes.size() / 2)), BACKCULL_ERROR_TRUNCATED);
  bytes[bytes.size() / 2] ^= 1;
  expect(folder.write("flipped.bcull", bytes), BACKCULL_ERROR_CORRUPT);
  backcull_asset* opened = nullptr;
  EXPECT_EQ(backcull_asset_open(nullptr, &opened, nullptr), invalid);
}

TEST_F(CApi, PassesOnEachViewOption) {
  const std::vector<Range> plain = ranges_from_c();
  EXPECT_EQ(plain, cull_ranges(baked.mesh(), View(camera)));
  const backcull_view_options defaults = options;
  ViewOptions twin = camera;
  const auto expect_same_change = [&](const char* name) {
    ASSERT_EQ(backcull_view_set(view, &options), ok) << name;
    EXPECT_EQ(ranges_from_c(), cull_ranges(baked.mesh(), View(twin))) << name;
    EXPECT_NE(ranges_from_c(), plain) << name;
    options = defaults;
    twin = camera;
  };

  options.tests = BACKCULL_TEST_FRUSTUM;
  twin.tests = {.backface = false};
  expect_same_change("frustum");
  options.tests = BACKCULL_TEST_MASKS;
  twin.tests = {false, false, true, false};
  expect_same_change("masks");
  options.tests = BACKCULL_TEST_EXACT;
  twin.tests = {false, false, false, true};
  expect_same_change("exact");
  options.cull_front_faces = true;
  twin.cull_face = Face::front;
  expect_same_change("front faces");
  options.winding = BACKCULL_WINDING_CW;
  twin.winding = Winding::cw;
  expect_same_change("winding");
  options.join_gap = twin.join_gap = 100;
  expect_same_change("gap");
  options.min_pixels = twin.min_pixels = 500;
  twin.viewport = {options.viewport_width = 40, options.viewport_height = 60};
  expect_same_change("small objects");

  const Plane plane{1, 0, 0, 0};
  options.clip_planes = plane.data();
  options.clip_plane_count = 1;
  twin.clip_planes = {&plane, 1};
  expect_same_change("clip plane");

  twin =
      look_at({0, 0, 2}, {}, {.ortho = 4, .far = 2, .convention = {DepthRange::zero_to_one, true}});
  options.clip_from_world = to_c(twin.clip_from_world);
  options.depth_zero_to_one = options.reversed_z = true;
  expect_same_change("depth convention");
}

TEST_F(CApi, AViewKeepsEverythingAfterBadOptions) {
  const backcull_view_options good = options;
  const auto expect_refused = [&] {
    ASSERT_EQ(backcull_view_set(view, &good), ok);
    EXPECT_EQ(backcull_view_set(view, &options), invalid);
    options = good;
    EXPECT_EQ(triangles_in(ranges_from_c()), baked.mesh().triangle_count);
  };
  options.clip_from_world = {};
  expect_refused();
  options.struct_size = 0;
  expect_refused();
  options.tests = 1 << 20;
  expect_refused();
  options.winding = 3;
  expect_refused();
  options.clip_plane_count = 1;
  expect_refused();
}

TEST_F(CApi, AcceptsALaterHeadersOptionsUntilANewFieldIsUsed) {
  struct {
    backcull_view_options known;
    std::uint64_t added;
  } later{{}, 7};
  backcull_view_options_init(&later.known, sizeof later);
  EXPECT_EQ(backcull_view_set(view, &later.known), ok);
  later.added = 1;
  EXPECT_EQ(backcull_view_set(view, &later.known), BACKCULL_ERROR_NEWER_VERSION);
}

TEST_F(CApi, CountsAndReportsMirrorsAndSmallBuffers) {
  backcull_counters counters{};
  Counters expected;
  EXPECT_EQ(ranges_from_c(&counters), cull_ranges(baked.mesh(), View(camera), {}, &expected));
  EXPECT_EQ(counters.triangles_kept, expected.triangles_kept);
  EXPECT_EQ(counters.rejected_by_backface, expected.rejected_by_backface);

  const backcull_matrix mirror = to_c(scaling({-1, 1, 1}));
  backcull_range range;
  backcull_cull_result result;
  EXPECT_EQ(backcull_cull(mesh, view, &mirror, &range, 1, nullptr, &result), ok);
  EXPECT_TRUE(result.mirrored && result.overflowed && result.count == 1);
  EXPECT_EQ(backcull_cull(mesh, view, nullptr, nullptr, 0, nullptr, &result),
            BACKCULL_ERROR_BUFFER_TOO_SMALL);
  EXPECT_EQ(backcull_cull(mesh, view, nullptr, nullptr, 1, nullptr, &result), invalid);
  EXPECT_EQ(backcull_cull(nullptr, view, nullptr, &range, 1, nullptr, &result), invalid);
}

TEST_F(CApi, NarrowsAViewToAPortal) {
  std::array<Vector3, 3> door{{{0, 0, 2}, {1, 0, 2}, {0, 0.5, 2}}};
  const std::vector<Range> wide = ranges_from_c();
  ASSERT_EQ(backcull_view_set_portal(view, view, door[0].data(), 3), ok);
  EXPECT_FALSE(backcull_view_is_empty(view));
  EXPECT_EQ(ranges_from_c(), cull_ranges(baked.mesh(), View(camera).through_portal(door)));
  EXPECT_NE(ranges_from_c(), wide);

  for (Vector3& corner : door) corner[2] = 9;
  ASSERT_EQ(backcull_view_set_portal(view, view, door[0].data(), 3), ok);
  EXPECT_TRUE(backcull_view_is_empty(view));
}

TEST_F(CApi, CullsBehindADepthBuffer) {
  backcull_depth_pyramid* pyramid = nullptr;
  ASSERT_EQ(backcull_depth_pyramid_create(&pyramid), ok);
  const std::vector<Range> open = ranges_from_c();
  const std::array<float, 8> depths{0, 0, 1, 1, 1, 1, 1, 1};  // The first row is a wall.
  backcull_depth_buffer buffer;
  backcull_depth_buffer_init(&buffer, sizeof buffer);
  buffer.depths = depths.data();
  buffer.depth_count = depths.size();
  buffer.width = buffer.height = 2;
  buffer.row_stride = 4;
  buffer.flip_y = true;
  EXPECT_EQ(backcull_depth_pyramid_build(pyramid, &buffer, nullptr), ok);
  options.occluders = pyramid;
  EXPECT_EQ(backcull_view_set(view, &options), ok);

  DepthPyramid twin;
  EXPECT_FALSE(twin.build({depths, 2, 2, 4, false, true}));
  ViewOptions occluded = camera;
  occluded.occluders = &twin;
  EXPECT_EQ(ranges_from_c(), cull_ranges(baked.mesh(), View(occluded)));
  EXPECT_NE(ranges_from_c(), open);

  backcull_error error{};
  buffer.depth_count = 5;
  EXPECT_EQ(backcull_depth_pyramid_build(pyramid, &buffer, &error), invalid);
  EXPECT_STRNE(error.message, "");
  EXPECT_EQ(ranges_from_c(), open);
  buffer.depth_count = depths.size();
  EXPECT_EQ(backcull_depth_pyramid_build(pyramid, &buffer, nullptr), ok);
  EXPECT_EQ(backcull_depth_pyramid_build(pyramid, nullptr, nullptr), invalid);
  EXPECT_EQ(ranges_from_c(), open);
  backcull_depth_pyramid_destroy(pyramid);
}

TEST_F(CApi, WritesIndicesOfEitherSizeFromEitherSource) {
  const Mesh& source = baked.mesh();
  std::vector<std::uint32_t> expected(max_indices(source));
  expected.resize(cull_indices(source, View(camera), {}, expected).count);

  std::vector<std::uint32_t> wide(max_indices(source));
  backcull_index_buffer output{wide.data(), wide.size(), 4};
  backcull_cull_result result;
  ASSERT_EQ(backcull_cull_indices(mesh, view, nullptr, nullptr, &output, nullptr, &result), ok);
  wide.resize(result.count);
  EXPECT_EQ(wide, expected);

  const std::vector<std::uint16_t> own(source.indices.begin(), source.indices.end());
  backcull_geometry geometry{nullptr, source.vertex_count, 0, own.data(), own.size(), 2};
  std::vector<std::uint16_t> narrow(own.size());
  output = {narrow.data(), narrow.size(), 2};
  const auto run = [&] {
    return backcull_cull_indices(mesh, view, nullptr, &geometry, &output, nullptr, &result);
  };
  ASSERT_EQ(run(), ok);
  EXPECT_TRUE(std::ranges::equal(std::span(narrow).first(result.count), expected));
  output.capacity = 3;
  EXPECT_EQ(run(), BACKCULL_ERROR_BUFFER_TOO_SMALL);
  geometry.index_count = 3;
  EXPECT_EQ(run(), BACKCULL_ERROR_NO_INDICES);
  output.index_size = 1;
  EXPECT_EQ(run(), invalid);
}

TEST_F(CApi, CullsASceneIntoDrawCommands) {
  backcull_scene* scene = nullptr;
  ASSERT_EQ(backcull_scene_create_from_asset(asset, &scene, nullptr), ok);
  ASSERT_EQ(backcull_scene_instance_count(scene), 2);
  std::array<backcull_visible_instance, 2> instances{};
  std::vector<backcull_range> ranges(backcull_scene_max_ranges(scene, options.tests));
  backcull_scene_output output{instances.data(), 2, ranges.data(), ranges.size()};
  backcull_scene_result result;
  ASSERT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &result), ok);
  ASSERT_EQ(result.instance_count, 2);

  const backcull_buffer_offsets offsets{30, 7};
  std::vector<backcull_draw_command> commands(result.range_count);
  backcull_draw_counts counts;
  const auto write = [&](std::size_t capacity) {
    return backcull_write_draw_commands(&result, &offsets, 1, commands.data(), capacity, &counts);
  };
  EXPECT_EQ(write(commands.size() - 1), BACKCULL_ERROR_BUFFER_TOO_SMALL);
  ASSERT_EQ(write(commands.size()), ok);
  const std::vector<Range> first = ranges_from_c();
  EXPECT_EQ(counts.unmirrored, first.size());
  EXPECT_EQ(counts.unmirrored + counts.mirrored, commands.size());
  EXPECT_EQ(commands[0].first_index, 30 + 3 * first[0].first_triangle);
  EXPECT_EQ(commands[0].base_vertex, 7);
  EXPECT_EQ(commands.back().first_instance, 1);

  EXPECT_EQ(backcull_scene_cull(scene, view, 1, 1, &output, &result), invalid);
  output.instance_capacity = 1;
  EXPECT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &result),
            BACKCULL_ERROR_BUFFER_TOO_SMALL);

  const backcull_matrix behind = to_c(translation({0, 0, 50}));
  EXPECT_EQ(backcull_scene_move(scene, 2, &behind), invalid);
  EXPECT_EQ(backcull_scene_move(scene, 0, &behind), ok);
  backcull_scene_refit(scene);
  ASSERT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &result), ok);
  EXPECT_TRUE(instances[0].instance == 1 && instances[0].mirrored);
  backcull_scene_destroy(scene);
}

TEST_F(CApi, WritesTheShadersInputs) {
  const Matrix4& mirror = baked.asset.instances()[1].world_from_object;
  const backcull_matrix matrix = to_c(mirror);
  std::array<std::uint32_t, 28> instance{};
  backcull_gpu_instance(mesh, &matrix, instance.data());
  EXPECT_EQ(instance, gpu_instance(baked.mesh(), mirror).words);
  EXPECT_EQ(instance.back() & 1, 1);

  std::array<std::uint32_t, 144> words{};
  backcull_gpu_view(view, words.data());
  EXPECT_EQ(words, gpu_view(View(camera)).words);
}

TEST_F(CApi, BuildsASceneFromPlacements) {
  backcull_placement placement{nullptr, to_c(translation({4, 0, 0}))};
  backcull_scene* scene = nullptr;
  backcull_error error;
  EXPECT_EQ(backcull_scene_create(&placement, 1, &scene, &error), invalid);
  EXPECT_NE(std::strstr(error.message, "mesh"), nullptr) << error.message;

  placement.mesh = mesh;
  ASSERT_EQ(backcull_scene_create(&placement, 1, &scene, nullptr), ok);
  backcull_placement stored{};
  EXPECT_EQ(backcull_scene_placement(scene, 1, &stored), invalid);
  EXPECT_EQ(backcull_scene_placement(scene, 0, &stored), ok);
  EXPECT_EQ(stored.mesh, mesh);
  EXPECT_EQ(stored.world_from_object.elements[12], 4);
  backcull_scene_destroy(scene);
}

}  // namespace
}  // namespace backcull::test
