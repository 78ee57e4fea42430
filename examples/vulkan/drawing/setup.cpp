#include "drawing/ways.hpp"

#include <utility>

namespace backcull::vulkan {
namespace {

std::vector<std::uint32_t> constants_of(const Setup& setup) {
  std::vector<std::uint32_t> constants = setup.shaders.constants;
  constants.insert(constants.begin(), setup.target.views());
  return constants;
}

}  // namespace

std::vector<Pipeline> Setup::batch_pipelines(std::vector<Stage> stages, DescriptorSet set_0) const {
  std::vector<float> transforms;
  for (const Instance& instance : geometry.instances) {
    for (const double element : instance.world_from_object.elements) {
      transforms.push_back(static_cast<float>(element));
    }
  }
  std::vector<Binding> bindings{{0, cameras}, {1, resources.upload(transforms)}};
  const VkShaderStageFlagBits places_vertices = stages.back().kind;
  if (places_vertices == VK_SHADER_STAGE_MESH_BIT_EXT) {
    bindings.push_back({2, resources.upload(geometry.joined(&Mesh::positions))});
  }
  stages.push_back({VK_SHADER_STAGE_FRAGMENT_BIT, shaders.fragment});
  const PipelineOptions options{std::move(stages),
                                {set_0, resources.descriptor_set(bindings, places_vertices)},
                                constants_of(*this)};

  const VkCullModeFlags side =
      cull_face == Face::back ? VK_CULL_MODE_BACK_BIT : VK_CULL_MODE_FRONT_BIT;
  std::vector<Pipeline> pipelines;
  pipelines.reserve(geometry.batches.size());
  for (const Batch& batch : geometry.batches) {
    pipelines.emplace_back(
        resources, options, target, batch.double_sided ? VkCullModeFlags{VK_CULL_MODE_NONE} : side,
        batch.clockwise ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
  }
  return pipelines;
}

std::vector<Pipeline> Setup::vertex_pipelines() const {
  return batch_pipelines({{VK_SHADER_STAGE_VERTEX_BIT, shaders.vertex}},
                         resources.descriptor_set({}, 0));
}

Pipeline Setup::compute_pipeline(Spirv code, DescriptorSet set_0) const {
  return {resources, {{{VK_SHADER_STAGE_COMPUTE_BIT, code}}, {set_0}, constants_of(*this)}};
}

DrawBuffers::DrawBuffers(const Setup& setup, const Buffer& index_buffer)
    : positions(setup.resources.upload(setup.geometry.joined(&Mesh::positions),
                                       VK_BUFFER_USAGE_VERTEX_BUFFER_BIT)),
      indices(index_buffer) {
  for (const Mesh& mesh : setup.geometry.meshes) {
    if (mesh.vertex_count <= 1 << 24) continue;
    setup.resources.device().require({"fullDrawIndexUint32"},
                                     "split each mesh of over 16 million vertices");
  }
}

void DrawBuffers::bind(VkCommandBuffer commands) const {
  const VkDeviceSize start = 0;
  vkCmdBindVertexBuffers(commands, 0, 1, &positions.handle, &start);
  vkCmdBindIndexBuffer(commands, indices.handle, 0, VK_INDEX_TYPE_UINT32);
}

}  // namespace backcull::vulkan
