// Pipelines, each with the descriptor sets that it always uses.
#pragma once

#include "gpu/resources.hpp"
#include "gpu/target.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace backcull::vulkan {

using Spirv = std::span<const std::uint32_t>;

struct Stage {
  VkShaderStageFlagBits kind;
  Spirv code;
};

struct PipelineOptions {
  std::vector<Stage> stages;
  std::vector<DescriptorSet> sets;
  std::vector<std::uint32_t> constants;  ///< For the specialisation constants 0, 1 and so on.
};

class Pipeline {
 public:
  /// For a compute shader.
  Pipeline(Resources& resources, const PipelineOptions& options);
  /// For drawing. A vertex shader gets three floats from vertex buffer 0. Up is +y in clip space.
  Pipeline(Resources& resources, const PipelineOptions& options, const Target& target,
           VkCullModeFlags cull, VkFrontFace front);

  /// Binds it and its sets.
  void bind(VkCommandBuffer commands) const;
  /// Sets the push constants of its first stage: up to two words.
  void push(VkCommandBuffer commands, const std::vector<std::uint32_t>& words) const;

 private:
  Pipeline(Resources& resources, const PipelineOptions& options, VkPipelineBindPoint point);

  VkPipelineBindPoint point_;
  VkShaderStageFlags first_stage_;
  std::vector<DescriptorSet> sets_;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkPipeline handle_ = VK_NULL_HANDLE;
};

}  // namespace backcull::vulkan
