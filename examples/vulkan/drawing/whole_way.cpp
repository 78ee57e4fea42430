// No culling: one draw for each instance.
#include "drawing/ways.hpp"

namespace backcull::vulkan {

Passes draw_whole(const Setup& setup) {
  const Geometry& geometry = setup.geometry;
  const DrawBuffers buffers(setup, setup.resources.upload(geometry.joined(&Mesh::indices),
                                                          VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
  const std::vector<Pipeline> pipelines = setup.vertex_pipelines();

  const auto draw = [=, &geometry](VkCommandBuffer commands) {
    buffers.bind(commands);
    for (std::size_t b = 0; b < pipelines.size(); ++b) {
      pipelines[b].bind(commands);
      pipelines[b].push(commands, {0});
      for (const std::uint32_t instance : geometry.batches[b].instances) {
        const auto [first_index, base_vertex] = geometry.offsets_of(instance);
        vkCmdDrawIndexed(commands, 3 * geometry.mesh_of(instance).triangle_count, 1, first_index,
                         base_vertex, instance);
      }
    }
  };
  return {.draw = draw};
}

}  // namespace backcull::vulkan
