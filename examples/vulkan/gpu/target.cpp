#include "gpu/target.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>
#include <string>

namespace backcull::vulkan {
namespace {

constexpr VkFormat color_format = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkFormat depth_format = VK_FORMAT_D32_SFLOAT;

VkImage make_image(Resources& resources, VkFormat format, VkExtent2D size, std::uint32_t layers) {
  const bool depth = format == depth_format;
  const VkImageUsageFlags usage =
      depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  VkImage image = resources.make(vkCreateImage, vkDestroyImage,
                                 {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                  .imageType = VK_IMAGE_TYPE_2D,
                                  .format = format,
                                  .extent = {size.width, size.height, 1},
                                  .mipLevels = 1,
                                  .arrayLayers = layers,
                                  .samples = VK_SAMPLE_COUNT_1_BIT,
                                  .usage = usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT});
  VkDevice device = resources.device().handle();
  VkMemoryRequirements needs;
  vkGetImageMemoryRequirements(device, image, &needs);
  VkDeviceMemory memory = resources.allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
  check(vkBindImageMemory(device, image, memory, 0), "bind an image");
  return image;
}

/// A `view_mask` of 0 turns multiview off.
VkRenderPass make_pass(Resources& resources, std::uint32_t view_mask) {
  const auto cleared = [](VkFormat format) {
    return VkAttachmentDescription{.format = format,
                                   .samples = VK_SAMPLE_COUNT_1_BIT,
                                   .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                   .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                   .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                   .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                   .finalLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
  };
  const std::array attachments{cleared(color_format), cleared(depth_format)};
  const VkAttachmentReference color{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const VkAttachmentReference depth{1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
  const VkSubpassDescription subpass{
      .colorAttachmentCount = 1, .pColorAttachments = &color, .pDepthStencilAttachment = &depth};
  const VkRenderPassMultiviewCreateInfo multiview{
      .sType = VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO,
      .subpassCount = 1,
      .pViewMasks = &view_mask};
  return resources.make(vkCreateRenderPass, vkDestroyRenderPass,
                        {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                         .pNext = &multiview,
                         .attachmentCount = 2,
                         .pAttachments = attachments.data(),
                         .subpassCount = 1,
                         .pSubpasses = &subpass});
}

}  // namespace

Target::Target(Resources& resources, VkExtent2D size, std::uint32_t views, Layering layering)
    : device_(resources.device()), size_(size), views_(views) {
  const VkPhysicalDeviceLimits& limits = device_.properties().limits;
  const std::uint32_t most = std::min(limits.maxFramebufferWidth, limits.maxFramebufferHeight);
  if (std::min(size.width, size.height) == 0 || std::max(size.width, size.height) > most) {
    throw std::runtime_error("the width and height must be from 1 to " + std::to_string(most));
  }
  // Every device that has multiview or mesh shaders allows this many.
  if (views < 1 || views > 6) throw std::runtime_error("there must be from 1 to 6 views");

  color_ = make_image(resources, color_format, size, views);
  depth_ = make_image(resources, depth_format, size, views);
  const bool multiview = layering == Layering::multiview && views > 1;
  pass_ = make_pass(resources, multiview ? (1U << views) - 1 : 0);
  const std::uint32_t layers = layering == Layering::by_pass ? 1 : views;
  for (std::uint32_t first = 0; first < views; first += layers) {
    const auto attachment = [&](VkImage image, VkFormat format, VkImageAspectFlags aspect) {
      return resources.make(vkCreateImageView, vkDestroyImageView,
                            {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                             .image = image,
                             .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                             .format = format,
                             .subresourceRange = {aspect, 0, 1, first, layers}});
    };
    const std::array attachments{attachment(color_, color_format, VK_IMAGE_ASPECT_COLOR_BIT),
                                 attachment(depth_, depth_format, VK_IMAGE_ASPECT_DEPTH_BIT)};
    framebuffers_.push_back(resources.make(vkCreateFramebuffer, vkDestroyFramebuffer,
                                           {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                            .renderPass = pass_,
                                            .attachmentCount = 2,
                                            .pAttachments = attachments.data(),
                                            .width = size.width,
                                            .height = size.height,
                                            .layers = multiview ? 1 : layers}));
  }
}

void Target::begin(VkCommandBuffer commands, std::size_t index) const {
  const std::array<VkClearValue, 2> clear{
      {{.color = {{0.1F, 0.11F, 0.13F, 1}}}, {.depthStencil = {0, 0}}}};
  const VkRenderPassBeginInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   .renderPass = pass_,
                                   .framebuffer = framebuffers_[index],
                                   .renderArea = {{}, size_},
                                   .clearValueCount = 2,
                                   .pClearValues = clear.data()};
  vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

template <class Pixel>
std::vector<Pixel> Target::read(VkImage image, VkImageAspectFlags aspect) const {
  std::vector<Pixel> pixels(std::size_t{size_.width} * size_.height * views_);
  Resources scratch(device_);
  const Buffer copy = scratch.mapped(pixels.size() * sizeof(Pixel));
  const VkBufferImageCopy all{.imageSubresource = {aspect, 0, 0, views_},
                              .imageExtent = {size_.width, size_.height, 1}};
  device_.run([&](VkCommandBuffer commands) {
    vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, copy.handle, 1,
                           &all);
  });
  std::memcpy(pixels.data(), copy.mapped, copy.size);
  return pixels;
}

std::vector<std::uint32_t> Target::colors() const {
  return read<std::uint32_t>(color_, VK_IMAGE_ASPECT_COLOR_BIT);
}

std::vector<float> Target::depths() const {
  return read<float>(depth_, VK_IMAGE_ASPECT_DEPTH_BIT);
}

}  // namespace backcull::vulkan
