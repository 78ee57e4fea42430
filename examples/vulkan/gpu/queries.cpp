#include "gpu/queries.hpp"

namespace backcull::vulkan {

Queries::Queries(Resources& resources, bool mesh_shaders) : device_(resources.device()) {
  const auto pool = [&](VkQueryType type, std::uint32_t count, VkQueryPipelineStatisticFlags what) {
    return resources.make(vkCreateQueryPool, vkDestroyQueryPool,
                          {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                           .queryType = type,
                           .queryCount = count,
                           .pipelineStatistics = what});
  };
  if (mesh_shaders && device_.has("meshShaderQueries")) {
    triangles_ = pool(VK_QUERY_TYPE_MESH_PRIMITIVES_GENERATED_EXT, 1, 0);
  } else if (!mesh_shaders && device_.has("pipelineStatisticsQuery")) {
    triangles_ = pool(VK_QUERY_TYPE_PIPELINE_STATISTICS, 1,
                      VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT);
  }
  if (device_.properties().limits.timestampComputeAndGraphics != VK_FALSE) {
    times_ = pool(VK_QUERY_TYPE_TIMESTAMP, 2, 0);
  }
}

void Queries::begin_culling(VkCommandBuffer commands) const {
  if (triangles_ != VK_NULL_HANDLE) vkCmdResetQueryPool(commands, triangles_, 0, 1);
  if (times_ == VK_NULL_HANDLE) return;
  vkCmdResetQueryPool(commands, times_, 0, 2);
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, times_, 0);
}

void Queries::begin_drawing(VkCommandBuffer commands) const {
  if (times_ != VK_NULL_HANDLE) {
    vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, times_, 1);
  }
  if (triangles_ != VK_NULL_HANDLE) vkCmdBeginQuery(commands, triangles_, 0, 0);
}

void Queries::end(VkCommandBuffer commands) const {
  if (triangles_ != VK_NULL_HANDLE) vkCmdEndQuery(commands, triangles_, 0);
}

FrameStats Queries::read() const {
  const auto result = [&](VkQueryPool pool, std::uint32_t index) {
    std::uint64_t value = 0;
    check(vkGetQueryPoolResults(device_.handle(), pool, index, 1, sizeof value, &value,
                                sizeof value, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
          "read a query");
    return value;
  };
  FrameStats stats;
  if (triangles_ != VK_NULL_HANDLE) stats.triangles = result(triangles_, 0);
  if (times_ != VK_NULL_HANDLE) {
    // A counter may have as few as 36 bits, and wrap.
    const std::uint64_t ticks = (result(times_, 1) - result(times_, 0)) & 0xFFFFFFFFF;
    stats.cull_seconds =
        1e-9 * static_cast<double>(ticks) * device_.properties().limits.timestampPeriod;
  }
  return stats;
}

}  // namespace backcull::vulkan
