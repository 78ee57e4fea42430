// What the example says when the device or the file lacks something.
#include "fixture.hpp"
#include "support/shapes.hpp"

#include <stdexcept>

namespace backcull::test {
namespace {

class Needs : public VulkanTest {
 protected:
  void expect_refusal(const Asset& asset, Way way, const std::string& what, const char* way_round) {
    try {
      const vulkan::Renderer renderer(*device, asset, {.way = way, .size = {8, 8}});
      ADD_FAILURE() << "it did not miss " << what;
    } catch (const std::runtime_error& error) {
      const std::string message = error.what();
      EXPECT_NE(message.find(what), std::string::npos) << message;
      EXPECT_NE(message.find(way_round), std::string::npos) << message;
    }
  }
};

TEST_F(Needs, AMissingFeatureIsNamedWithTheWayRound) {
  const Baked baked = bake(sphere(), {.preset = Preset::meshlets});
  for (const char* feature :
       {"drawIndirectCount", "multiDrawIndirect", "drawIndirectFirstInstance"}) {
    open_without({feature});
    expect_refusal(baked.asset, Way::count, feature, "--way compact");
  }
  for (const char* feature : {"taskShader", "meshShader"}) {
    open_without({feature});
    expect_refusal(baked.asset, Way::mesh, feature, "--way count");
  }
}

TEST_F(Needs, AMissingSectionIsNamedWithTheWayRound) {
  const Baked plain = bake(sphere());
  expect_refusal(plain.asset, Way::count, "GPU records", "--gpu-clusters");
  expect_refusal(plain.asset, Way::compact, "GPU records", "--gpu-clusters");
  expect_refusal(plain.asset, Way::mesh, "no meshlets", "--preset meshlets");
  expect_refusal(bake(sphere(), {.gpu_clusters = true}).asset, Way::mesh, "no meshlets",
                 "--preset meshlets");
  expect_refusal(bake(sphere(), {.preset = Preset::meshlets, .max_vertices = 128}).asset, Way::mesh,
                 "meshlets are larger", "--max-vertices 64");
  expect_refusal(bake(sphere(), {.gpu_clusters = true, .geometry = false}).asset, Way::count,
                 "no geometry", "--no-geometry");
}

TEST_F(Needs, ASceneOverTheLargestBufferIsRefused) {
  Model model = model_of(sphere(64));
  const std::size_t bytes_each = 4 * model.meshes[0].indices.size();
  model.instances.resize(device->properties().limits.maxStorageBufferRange / bytes_each + 1);
  expect_refusal(bake(model, {.gpu_clusters = true}).asset, Way::compact, "maxStorageBufferRange",
                 "--way count");
}

TEST_F(Needs, WithoutStatisticsItStillDraws) {
  open_without({"pipelineStatisticsQuery"});
  const Baked baked = bake(sphere(), {.gpu_clusters = true});
  const vulkan::Renderer renderer(*device, baked.asset, {.way = Way::compact, .size = {8, 8}});
  EXPECT_FALSE(renderer.draw(std::array{camera({0, 0, 3})}).triangles);
  EXPECT_GT(renderer.target().depths()[4 * 8 + 4], 0);
}

using Validation = VulkanTest;

TEST_F(Validation, NoticesAMissingBarrier) {
  std::string complaints;
  const vulkan::Device own({.validate = [&](const char* text) { complaints += text; }});
  vulkan::Resources resources(own);
  const vulkan::Buffer buffer = resources.buffer(64, 0);
  own.run([&](VkCommandBuffer commands) {
    for (const std::uint32_t word : {1, 2}) vkCmdFillBuffer(commands, buffer.handle, 0, 64, word);
  });
  EXPECT_NE(complaints.find("WRITE_AFTER_WRITE"), std::string::npos) << complaints;
}

}  // namespace
}  // namespace backcull::test
