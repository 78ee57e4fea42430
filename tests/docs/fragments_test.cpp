// The manual's fragments of C++, each with a renderer that only counts. check_pages.py holds the
// manual's text to what is here.
#include "support/baking.hpp"
#include "support/files.hpp"
#include "support/made_up_pvs.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <backcull/bake.hpp>
#include <backcull/cull.hpp>
#include <backcull/depth_pyramid.hpp>
#include <backcull/gpu.hpp>
#include <backcull/import.hpp>
#include <backcull/indices.hpp>
#include <backcull/scene.hpp>

#include <gtest/gtest.h>

#include <array>
#include <cstring>
#include <string>
#include <vector>

namespace backcull::test {
namespace {

class Fragments : public testing::Test {
 protected:
  static void report(const std::string& message) { ADD_FAILURE() << message; }
  static void draw_everything() { ADD_FAILURE() << "nothing was culled"; }
  void draw(std::span<const Range> kept, bool /*mirrored*/) { drawn += triangles_in(kept); }

  /// From outside, a little under half of a ball or a ring faces the eye.
  void expect_near_sides_of(std::size_t triangles) const {
    EXPECT_GT(drawn, triangles * 3 / 10);
    EXPECT_LT(drawn, triangles * 7 / 10);
  }

  const Baked ball = bake_finely(sphere(24), {.gpu_clusters = true});
  const std::size_t ball_triangles = ball.mesh().triangle_count;
  const ViewOptions camera = look_at({0, 0, 5});
  const Matrix4 projection_view = camera.clip_from_world;
  const Matrix4 world_from_object = tilt();
  std::uint64_t drawn = 0;
};

class SceneFragments : public Fragments {
 protected:
  const View view{camera};
  const std::array<Placement, 2> placements{
      {{&ball.mesh(), translation({-1, 0, 0})}, {&ball.mesh(), scaling({-1, 1, 1})}}};
};

TEST_F(Fragments, BakingOwnArrays) {
  const ModelMesh own = sphere(24);
  const std::vector<float>& positions = own.positions;
  const std::vector<std::uint32_t>& indices = own.indices;
  const auto reorder_triangles = [&](std::span<const std::uint32_t> order) {
    EXPECT_EQ(order.size(), ball_triangles);
  };

  const auto baked = backcull::bake_mesh(
      {.positions = positions.data(), .vertex_count = positions.size() / 3, .indices32 = indices});
  if (!baked) return report(baked.error().message);
  reorder_triangles(baked->triangle_order);

  const auto asset = backcull::Asset::open_memory(baked->bytes);
  if (!asset) return report(asset.error().message);
  const backcull::Mesh& mesh = asset->meshes()[0];
  std::vector<backcull::Range> ranges(backcull::max_ranges(mesh));

  const backcull::View view({.clip_from_world = projection_view});
  const auto result = backcull::cull(mesh, view, world_from_object, ranges);
  draw(std::span(ranges).first(result.count), result.mirrored);

  expect_near_sides_of(ball_triangles);
}

TEST_F(Fragments, CullingAGltfFile) {
  // In place of a loader: the cull data is found by its first bytes, and states its own size.
  const auto path = source_folder() / "tests/compat/0.2.0/baked.glb";
  const std::string file = read_file(path);
  const std::size_t start = file.find("\211BCULL");
  std::uint64_t size = 0;
  std::memcpy(&size, &file.at(start + 16), sizeof size);
  const auto cull_data = std::as_bytes(std::span(file)).subspan(start, size);
  const ModelMesh primitive = import_model(path.string())->model.meshes.at(0);
  const std::vector<float>& positions = primitive.positions;
  const std::vector<std::uint32_t>& indices = primitive.indices;
  const std::size_t mesh_index = 0;

  const auto asset = backcull::Asset::open_memory(cull_data);
  if (!asset) return draw_everything();
  const auto mesh = asset->mesh_for(
      mesh_index,
      {.positions = positions.data(), .vertex_count = positions.size() / 3, .indices32 = indices});
  if (!mesh) return draw_everything();
  std::vector<backcull::Range> ranges(backcull::max_ranges(**mesh));

  const backcull::View view({.clip_from_world = projection_view});
  const auto result = backcull::cull(**mesh, view, world_from_object, ranges);
  draw(std::span(ranges).first(result.count), result.mirrored);

  expect_near_sides_of(indices.size() / 3);
}

TEST_F(SceneFragments, IndirectDraws) {
  const std::size_t index = 0;
  const std::span<const BufferOffsets> offsets;
  std::size_t clockwise_draws = 0;
  bool is_clockwise = false;
  const auto set_rasteriser = [&](bool /*double_sided*/, bool clockwise) {
    is_clockwise = clockwise;
  };
  const auto draw_indirect = [&](std::span<const DrawCommand> group) {
    for (const DrawCommand& command : group) drawn += command.index_count / 3;
    clockwise_draws += is_clockwise ? group.size() : 0;
  };

  auto scene = backcull::Scene::create(placements);
  if (!scene) return report(scene.error().message);
  std::vector<backcull::VisibleInstance> instances(scene->instance_count());
  std::vector<backcull::Range> ranges(scene->max_ranges());
  std::vector<backcull::DrawCommand> commands(ranges.size());

  scene->move(index, world_from_object);
  scene->refit();
  const backcull::SceneResult visible = scene->cull(view, {instances, ranges});
  for (const auto& group : backcull::write_draw_groups(*scene, view, visible, offsets, commands)) {
    set_rasteriser(group.double_sided, group.clockwise);
    draw_indirect(std::span(commands).subspan(group.first_command, group.command_count));
  }

  expect_near_sides_of(2 * ball_triangles);
  EXPECT_GT(clockwise_draws, 0U);
}

TEST_F(SceneFragments, Streaming) {
  Scene scene = *Scene::create();
  const Asset& asset = ball.asset;
  const Matrix4 world_from_tile = translation({1, 0, 0});
  std::vector<VisibleInstance> instances;

  std::vector<std::uint32_t> tile(asset.instances().size());
  if (const auto error = scene.add(asset, world_from_tile, tile)) return report(error->message);
  instances.resize(scene.instance_count());

  scene.set_hidden(tile[0], true);

  for (const std::uint32_t instance : tile) scene.remove(instance);

  EXPECT_EQ(instances.size(), 1U);
  EXPECT_FALSE(scene.contains(tile[0]));
}

TEST_F(SceneFragments, CompactedIndices) {
  const Scene scene = *Scene::create(placements);
  std::vector<VisibleInstance> instances(scene.instance_count());
  std::vector<Range> ranges(scene.max_ranges());
  std::size_t uploads = 0;
  const auto upload = [&](const std::uint32_t* /*first*/, std::size_t count) { uploads += count; };
  const auto draw_instance = [&](const VisibleInstance& /*instance*/, const DrawCommand& command) {
    drawn += command.index_count / 3;
  };

  std::vector<std::uint32_t> indices(backcull::max_indices(scene));
  std::vector<backcull::DrawCommand> draws(scene.instance_count());
  std::uint64_t uploaded = 0;

  const backcull::SceneResult visible = scene.cull(view, {instances, ranges});
  const backcull::CompactResult frame =
      backcull::compact_indices(scene, visible, indices, draws, {.previous = uploaded});
  if (frame.status != backcull::IndexStatus::ok) return draw_everything();
  if (frame.changed) upload(indices.data(), frame.count);
  uploaded = frame.fingerprint;
  for (std::size_t i = 0; i < visible.instances.size(); ++i) {
    draw_instance(visible.instances[i], draws[i]);
  }

  expect_near_sides_of(2 * ball_triangles);
  EXPECT_EQ(uploads, 3 * drawn);
  EXPECT_FALSE(compact_indices(scene, visible, indices, draws, {.previous = uploaded}).changed);
}

TEST_F(SceneFragments, Stereo) {
  const Scene scene = *Scene::create(ball.asset);
  std::vector<VisibleInstance> instances(scene.instance_count());
  std::vector<Range> ranges(scene.max_ranges());
  const ViewOptions left = look_at({-0.1, 0, 5});
  const ViewOptions right = look_at({0.1, 0, 5});

  const std::array eyes{backcull::View(left), backcull::View(right)};
  const backcull::View both = backcull::View::union_of(eyes);
  const backcull::SceneResult visible = scene.cull(both, {instances, ranges});

  draw(visible.ranges, false);
  expect_near_sides_of(ball_triangles);
}

TEST_F(Fragments, Masks) {
  const Mesh& mesh = ball.mesh();
  const auto draw_indices = [&](const std::uint32_t* /*first*/, std::size_t count,
                                bool /*mirrored*/) { drawn += count / 3; };

  std::vector<std::uint32_t> indices(backcull::max_indices(mesh));

  const backcull::View view({.clip_from_world = projection_view, .tests = {.masks = true}});
  const auto result = backcull::cull_indices(mesh, view, world_from_object, indices);
  if (result.status != backcull::IndexStatus::ok) return draw_everything();
  draw_indices(indices.data(), result.count, result.mirrored);

  expect_near_sides_of(ball_triangles);
  EXPECT_LT(drawn, triangles_in(cull_ranges(mesh, View(camera), world_from_object)));
}

TEST_F(Fragments, Occlusion) {
  const std::uint32_t width = 8;
  const std::uint32_t height = 8;
  const std::vector<float> depths(64, 0.0F);
  ViewOptions options = camera;

  backcull::DepthPyramid pyramid;

  if (const auto error = pyramid.build({.depths = depths, .width = width, .height = height})) {
    report(error->message);
  }
  options.occluders = &pyramid;

  EXPECT_TRUE(cull_ranges(ball.mesh(), View(options)).empty());
}

struct Room;

struct Door {
  const Room& other_side(const Room& room) const { return *rooms[rooms[0] == &room ? 1 : 0]; }

  std::array<Vector3, 3> corners;
  std::array<const Room*, 2> rooms;
};

struct Room {
  void cull_and_draw(const View& /*view*/) const { ++visits; }

  std::vector<const Door*> doors;
  mutable int visits = 0;
};

void draw_room(const Room& room, const backcull::View& view, const Door* entrance) {
  room.cull_and_draw(view);
  for (const Door* door : room.doors) {
    if (door == entrance) continue;
    const backcull::View beyond = view.through_portal(door->corners);
    if (!beyond.empty()) draw_room(door->other_side(room), beyond, door);
  }
}

TEST_F(Fragments, Portals) {
  Room hall;
  Room ahead;
  Room behind;
  const Door front{{{{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}}}, {&hall, &ahead}};
  const Door back{{{{-1, -1, 9}, {1, -1, 9}, {0, 1, 9}}}, {&hall, &behind}};
  hall.doors = {&front, &back};
  ahead.doors = {&front};
  draw_room(hall, View(camera), nullptr);
  EXPECT_EQ((std::array{hall.visits, ahead.visits, behind.visits}), (std::array{1, 1, 0}));
}

TEST_F(Fragments, UploadsForShaders) {
  const Mesh& mesh = ball.mesh();
  const View view(camera);
  std::array<std::size_t, 3> bytes{};
  const auto upload = [&](std::size_t binding, const auto& data) {
    bytes.at(binding) = std::span(data).size_bytes();
  };

  upload(1, mesh.gpu_clusters);
  upload(2, backcull::gpu_instance(mesh, world_from_object).words);
  upload(0, backcull::gpu_view(view).words);

  EXPECT_EQ(bytes, (std::array<std::size_t, 3>{576, 32 * std::size_t{mesh.cluster_count}, 112}));
}

TEST_F(Fragments, BakedVisibilityForShaders) {
  const Baked baked = bake_finely(
      sphere(24), {.sides = Sides::double_sided, .max_triangles = 8, .pvs = made_up_pvs()});
  const Asset& asset = baked.asset;
  const View view({.clip_from_world = projection_view, .tests = {.pvs = true}});
  const Matrix4 world_from_model = translation({0.1, 0, 0});
  const std::size_t instance = 0;

  const backcull::PvsCell cell = backcull::find_cell(asset, view, world_from_model);
  std::uint32_t first_bit = backcull::PvsInstance::never_dropped;
  const std::uint32_t own = asset.pvs()->instances[instance].first_bit;
  if (cell.state == backcull::PvsState::on && own != backcull::PvsInstance::never_dropped) {
    first_bit = static_cast<std::uint32_t>(32 * cell.first_word) + own;
  }

  ASSERT_NE(first_bit, PvsInstance::never_dropped);
  std::uint32_t bit = first_bit;
  for (const Cluster& cluster : *list_clusters(baked.mesh())) {
    if ((asset.pvs()->bits[bit / 32] >> bit % 32 & 1) != 0) drawn += cluster.range.triangle_count;
    ++bit;
  }
  EXPECT_LT(drawn, ball_triangles);
  EXPECT_EQ(drawn, triangles_in(cull_ranges(baked.mesh(), view, world_from_model)));
}

}  // namespace
}  // namespace backcull::test
