// What the device itself says about a frame.
#pragma once

#include "gpu/resources.hpp"

#include <cstdint>
#include <optional>

namespace backcull::vulkan {

/// Each is empty where the device cannot tell.
struct FrameStats {
  /// Triangles that entered the pipeline, or left the mesh shader. Several views may count apart.
  std::optional<std::uint64_t> triangles;
  std::optional<double> cull_seconds;  ///< From the start of the frame to its render pass.
};

class Queries {
 public:
  Queries(Resources& resources, bool mesh_shaders);

  /// Record these in this order, outside the render pass.
  void begin_culling(VkCommandBuffer commands) const;
  void begin_drawing(VkCommandBuffer commands) const;
  void end(VkCommandBuffer commands) const;

  FrameStats read() const;

 private:
  const Device& device_;
  VkQueryPool triangles_ = VK_NULL_HANDLE;
  VkQueryPool times_ = VK_NULL_HANDLE;
};

}  // namespace backcull::vulkan
