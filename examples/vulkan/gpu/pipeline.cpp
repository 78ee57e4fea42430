#include "gpu/pipeline.hpp"

namespace backcull::vulkan {
namespace {

/// Shader modules, which are needed only while a pipeline is made.
class Modules {
 public:
  Modules(const Device& device, const PipelineOptions& options) : scratch_(device) {
    const auto count = static_cast<std::uint32_t>(options.constants.size());
    for (std::uint32_t i = 0; i < count; ++i) entries_.push_back({i, 4 * i, 4});
    constants_ = {count, entries_.data(), 4 * std::size_t{count}, options.constants.data()};
    for (const auto& [kind, code] : options.stages) {
      stages_.push_back(
          {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
           .stage = kind,
           .module = scratch_.make(vkCreateShaderModule, vkDestroyShaderModule,
                                   {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                    .codeSize = code.size_bytes(),
                                    .pCode = code.data()}),
           .pName = "main",
           .pSpecializationInfo = &constants_});
    }
  }

  const VkPipelineShaderStageCreateInfo* stages() const { return stages_.data(); }

 private:
  Resources scratch_;
  std::vector<VkSpecializationMapEntry> entries_;
  VkSpecializationInfo constants_{};
  std::vector<VkPipelineShaderStageCreateInfo> stages_;
};

}  // namespace

Pipeline::Pipeline(Resources& resources, const PipelineOptions& options, VkPipelineBindPoint point)
    : point_(point), first_stage_(options.stages.front().kind), sets_(options.sets) {
  std::vector<VkDescriptorSetLayout> layouts;
  layouts.reserve(sets_.size());
  for (const DescriptorSet& set : sets_) layouts.push_back(set.layout);
  const VkPushConstantRange pushed{first_stage_, 0, 8};
  layout_ = resources.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                           {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                            .setLayoutCount = static_cast<std::uint32_t>(layouts.size()),
                            .pSetLayouts = layouts.data(),
                            .pushConstantRangeCount = 1,
                            .pPushConstantRanges = &pushed});
}

Pipeline::Pipeline(Resources& resources, const PipelineOptions& options)
    : Pipeline(resources, options, VK_PIPELINE_BIND_POINT_COMPUTE) {
  const Modules modules(resources.device(), options);
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = *modules.stages(),
                                         .layout = layout_};
  check(vkCreateComputePipelines(resources.device().handle(), {}, 1, &info, nullptr, &handle_),
        "compile the compute shader");
  resources.own(handle_, vkDestroyPipeline);
}

Pipeline::Pipeline(Resources& resources, const PipelineOptions& options, const Target& target,
                   VkCullModeFlags cull, VkFrontFace front)
    : Pipeline(resources, options, VK_PIPELINE_BIND_POINT_GRAPHICS) {
  const VkVertexInputBindingDescription buffer{.stride = 3 * sizeof(float)};
  const VkVertexInputAttributeDescription position{.format = VK_FORMAT_R32G32B32_SFLOAT};
  const VkPipelineVertexInputStateCreateInfo input{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
      .vertexBindingDescriptionCount = 1,
      .pVertexBindingDescriptions = &buffer,
      .vertexAttributeDescriptionCount = 1,
      .pVertexAttributeDescriptions = &position};
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  const bool takes_vertices = first_stage_ == VK_SHADER_STAGE_VERTEX_BIT;

  // The negative height turns y upwards, so that a front face is wound as it is in the model.
  const auto width = static_cast<float>(target.size().width);
  const auto height = static_cast<float>(target.size().height);
  const VkViewport viewport{0, height, width, -height, 0, 1};
  const VkRect2D scissor{{}, target.size()};
  const VkPipelineViewportStateCreateInfo viewports{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
      .viewportCount = 1,
      .pViewports = &viewport,
      .scissorCount = 1,
      .pScissors = &scissor};
  const VkPipelineRasterizationStateCreateInfo rasteriser{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
      .cullMode = cull,
      .frontFace = front,
      .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo samples{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
      .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  const VkPipelineDepthStencilStateCreateInfo depth{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
      .depthTestEnable = VK_TRUE,
      .depthWriteEnable = VK_TRUE,
      .depthCompareOp = VK_COMPARE_OP_GREATER};
  const VkPipelineColorBlendAttachmentState opaque{.colorWriteMask = 0xF};
  const VkPipelineColorBlendStateCreateInfo blending{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
      .attachmentCount = 1,
      .pAttachments = &opaque};

  const Modules modules(resources.device(), options);
  const VkGraphicsPipelineCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
      .stageCount = static_cast<std::uint32_t>(options.stages.size()),
      .pStages = modules.stages(),
      .pVertexInputState = takes_vertices ? &input : nullptr,
      .pInputAssemblyState = takes_vertices ? &assembly : nullptr,
      .pViewportState = &viewports,
      .pRasterizationState = &rasteriser,
      .pMultisampleState = &samples,
      .pDepthStencilState = &depth,
      .pColorBlendState = &blending,
      .layout = layout_,
      .renderPass = target.pass()};
  check(vkCreateGraphicsPipelines(resources.device().handle(), {}, 1, &info, nullptr, &handle_),
        "compile the shaders that draw");
  resources.own(handle_, vkDestroyPipeline);
}

void Pipeline::bind(VkCommandBuffer commands) const {
  vkCmdBindPipeline(commands, point_, handle_);
  for (std::uint32_t i = 0; i < sets_.size(); ++i) {
    if (sets_[i].handle == VK_NULL_HANDLE) continue;
    vkCmdBindDescriptorSets(commands, point_, layout_, i, 1, &sets_[i].handle, 0, nullptr);
  }
}

void Pipeline::push(VkCommandBuffer commands, const std::vector<std::uint32_t>& words) const {
  vkCmdPushConstants(commands, layout_, first_stage_, 0,
                     static_cast<std::uint32_t>(4 * words.size()), words.data());
}

}  // namespace backcull::vulkan
