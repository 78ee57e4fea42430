// backcull_cull.comp appends a draw command for each run of surviving clusters. Each rasteriser
// state has a list of them, and one call draws it, taking its length from a buffer.
#include "drawing/ways.hpp"

namespace backcull::vulkan {

Passes draw_with_count(const Setup& setup, const CullBuffers& culling) {
  Resources& resources = setup.resources;
  const Device& device = resources.device();
  const char* const way_round = "use --way compact, which needs no multi-draw";
  device.require({"drawIndirectCount", "multiDrawIndirect", "drawIndirectFirstInstance"},
                 way_round);

  // At worst every other cluster survives. A whole job has an even number of them.
  std::vector<Job> jobs;
  std::vector<VkDeviceSize> list_starts{0};
  for (std::uint32_t list = 0; const Batch& batch : setup.geometry.batches) {
    VkDeviceSize end = list_starts.back();
    for (const std::uint32_t instance : batch.instances) {
      culling.add_jobs(jobs, instance, list, static_cast<std::uint32_t>(list_starts.back()));
      end += (setup.geometry.mesh_of(instance).cluster_count + 1) / 2;
    }
    device.require_limit("maxDrawIndirectCount", device.properties().limits.maxDrawIndirectCount,
                         end - list_starts.back(), way_round);
    list_starts.push_back(end);
    ++list;
  }

  constexpr VkBufferUsageFlags usage =
      VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
  const Buffer lists = resources.buffer(list_starts.back() * sizeof(DrawCommand), usage);
  const Buffer counts = resources.buffer(list_starts.size() * sizeof(std::uint32_t), usage);
  const Pipeline culler = setup.compute_pipeline(
      setup.shaders.cull,
      culling.descriptor_set(jobs, {{4, lists}, {5, counts}}, VK_SHADER_STAGE_COMPUTE_BIT));
  const VkExtent2D groups = workgroups_for(jobs.size());
  const DrawBuffers buffers(setup, resources.upload(setup.geometry.joined(&Mesh::indices),
                                                    VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
  const std::vector<Pipeline> pipelines = setup.vertex_pipelines();

  const auto cull = [=](VkCommandBuffer commands) {
    vkCmdFillBuffer(commands, counts.handle, 0, VK_WHOLE_SIZE, 0);
    barrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT);
    culler.bind(commands);
    vkCmdDispatch(commands, groups.width, groups.height, 1);
    barrier(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT);
  };
  const auto draw = [=](VkCommandBuffer commands) {
    buffers.bind(commands);
    for (std::size_t b = 0; b < pipelines.size(); ++b) {
      pipelines[b].bind(commands);
      pipelines[b].push(commands, {0});
      vkCmdDrawIndexedIndirectCount(commands, lists.handle, list_starts[b] * sizeof(DrawCommand),
                                    counts.handle, b * sizeof(std::uint32_t),
                                    static_cast<std::uint32_t>(list_starts[b + 1] - list_starts[b]),
                                    sizeof(DrawCommand));
    }
  };
  return {cull, draw};
}

}  // namespace backcull::vulkan
