// Fuzzes the parser of pose files, and culling a small rig in what it accepts.
#include <backcull/bake.hpp>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "failure.hpp"
#include "fuzz/expect.hpp"
#include "poses/apply_pose.hpp"
#include "views/camera.hpp"
#include "views/scene_draws.hpp"

namespace backcull::test {
namespace {

std::vector<std::byte> baked_rig() {
  const ModelMesh mesh{
      .name = "face",
      .positions = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1},
      .indices = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3},
      .attributes = {{Semantic::morph_position, 1, 3, {0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0}}},
      .skin = {2, {0, 1, 0, 1, 0, 1, 0, 1}, {1, 0, 0.5, 0.5, 0, 1, 1, 0}, {{"hip"}, {"knee"}}},
      .deforming = true};
  return value_or_throw(
      bake_model({.meshes = {mesh}, .instances = {{.name = "node"}}}, {.threads = 1}));
}

void use_pose(const tools::PoseSpec& pose) {
  static const std::vector<std::byte> bytes = baked_rig();
  static const Asset asset = value_or_throw(Asset::open_memory(bytes));
  std::optional<tools::PosedScene> scene;
  try {
    scene.emplace(tools::apply_pose(asset, pose));
  } catch (const std::runtime_error& refusal) {
    expect(!std::string_view(refusal.what()).empty(), "a refusal has a cause");
    return;
  }
  const View view({.clip_from_world = tools::clip_from_world({.eye = {1, 2, 3}})});
  std::uint32_t kept = 0;
  for (const tools::Draw& draw : tools::cull_scene(scene->scene(), view, {})) {
    kept += draw.range.triangle_count;
  }
  expect(tools::pose_warnings(*scene, pose).empty() ? kept <= 4 : kept == 4,
         "a pose that cannot be bounded keeps everything");
}

}  // namespace
}  // namespace backcull::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace backcull;
  const auto pose = tools::parse_pose({reinterpret_cast<const char*>(data), size});
  if (pose) {
    test::use_pose(*pose);
  } else {
    test::expect(!pose.error().message.empty(), "a refusal has a cause");
  }
  return 0;
}
