// The images that a frame is drawn into: colour, and depth that grows towards the eye.
#pragma once

#include "gpu/resources.hpp"

#include <cstdint>
#include <vector>

namespace backcull::vulkan {

/// How a triangle reaches each view's layer.
enum class Layering {
  multiview,  ///< The device repeats each draw for each view.
  by_shader,  ///< The shader writes gl_Layer.
  by_pass,    ///< Each view has a render pass of its own.
};

class Target {
 public:
  Target(Resources& resources, VkExtent2D size, std::uint32_t views, Layering layering);

  VkExtent2D size() const { return size_; }
  std::uint32_t views() const { return views_; }
  VkRenderPass pass() const { return pass_; }

  /// How many times a frame must be drawn: once, or once for each view.
  std::size_t pass_count() const { return framebuffers_.size(); }
  /// Begins one of those render passes, which clears its layers.
  void begin(VkCommandBuffer commands, std::size_t index) const;

  /// The last frame's pixels: view after view, each from its top row down. Colours are RGBA bytes.
  std::vector<std::uint32_t> colors() const;
  std::vector<float> depths() const;

 private:
  template <class Pixel>
  std::vector<Pixel> read(VkImage image, VkImageAspectFlags aspect) const;

  const Device& device_;
  VkExtent2D size_;
  std::uint32_t views_;
  VkImage color_ = VK_NULL_HANDLE;
  VkImage depth_ = VK_NULL_HANDLE;
  VkRenderPass pass_ = VK_NULL_HANDLE;
  std::vector<VkFramebuffer> framebuffers_;
};

}  // namespace backcull::vulkan
