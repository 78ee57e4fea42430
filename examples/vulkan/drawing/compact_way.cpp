// backcull_compact.comp copies the surviving clusters' indices together, and each instance is then
// one plain indirect draw. It needs no optional feature, but room for every instance's indices.
#include "drawing/ways.hpp"

namespace backcull::vulkan {

Passes draw_compacted(const Setup& setup, const CullBuffers& culling) {
  Resources& resources = setup.resources;
  const Geometry& geometry = setup.geometry;

  // Each instance's command as it is before culling. A first_instance other than 0 is an optional
  // feature, so the instance's number is pushed instead.
  std::vector<Job> jobs;
  std::vector<DrawCommand> blank;
  VkDeviceSize index_count = 0;
  for (std::uint32_t instance = 0; instance < geometry.instances.size(); ++instance) {
    culling.add_jobs(jobs, instance, instance);
    blank.push_back({.instance_count = 1,
                     .first_index = static_cast<std::uint32_t>(index_count),
                     .base_vertex = geometry.offsets_of(instance).base_vertex});
    index_count += geometry.mesh_of(instance).indices.size();
  }

  constexpr VkBufferUsageFlags storage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
  const Buffer blank_draws = resources.upload(blank, 0);
  const Buffer draws =
      resources.buffer(blank_draws.size, storage | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT);
  const DrawBuffers buffers(setup, resources.buffer(index_count * sizeof(std::uint32_t),
                                                    storage | VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
  const Buffer all_indices = resources.upload(geometry.joined(&Mesh::indices));
  const Pipeline culler = setup.compute_pipeline(
      setup.shaders.compact,
      culling.descriptor_set(jobs, {{4, draws}, {8, all_indices}, {9, buffers.indices}},
                             VK_SHADER_STAGE_COMPUTE_BIT));
  const VkExtent2D groups = workgroups_for(jobs.size());
  const std::vector<Pipeline> pipelines = setup.vertex_pipelines();

  const auto cull = [=](VkCommandBuffer commands) {
    const VkBufferCopy all{.size = draws.size};
    vkCmdCopyBuffer(commands, blank_draws.handle, draws.handle, 1, &all);
    barrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT);
    culler.bind(commands);
    vkCmdDispatch(commands, groups.width, groups.height, 1);
    barrier(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
            VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_VERTEX_INPUT_BIT);
  };
  const auto draw = [=, &geometry](VkCommandBuffer commands) {
    buffers.bind(commands);
    for (std::size_t b = 0; b < pipelines.size(); ++b) {
      pipelines[b].bind(commands);
      for (const std::uint32_t instance : geometry.batches[b].instances) {
        pipelines[b].push(commands, {instance});
        vkCmdDrawIndexedIndirect(commands, draws.handle, instance * sizeof(DrawCommand), 1, 0);
      }
    }
  };
  return {cull, draw};
}

}  // namespace backcull::vulkan
