// Whole frames from orbit views, culled on the GPU in each of the Vulkan example's ways.
#pragma once

#include "frames/frame_times.hpp"
#include "gpu/device.hpp"

#include <backcull/bake.hpp>

#include <string>

namespace backcull::tools {

struct VulkanSettings {
  FrameSettings frames;
  BakeOptions bake;  ///< With baked visibility, the frames use it.
  int size;
  bool json;
};

/// One model's figures, as text or as members of a JSON object. A way that the device cannot draw
/// is left out, and the reason is printed to the standard error.
std::string vulkan_report(const vulkan::Device& device, const Model& model,
                          const VulkanSettings& settings);

}  // namespace backcull::tools
