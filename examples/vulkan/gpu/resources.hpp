// Vulkan objects that live and die together.
#pragma once

#include "gpu/device.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace backcull::vulkan {

struct Buffer {
  VkBuffer handle = VK_NULL_HANDLE;
  VkDeviceSize size = 0;
  VkBufferUsageFlags usage = 0;
  std::byte* mapped = nullptr;  ///< Null unless it came from Resources::mapped().
};

struct Binding {
  std::uint32_t number;
  Buffer buffer;  ///< A uniform buffer if its usage says so, or else a storage buffer.
};

struct DescriptorSet {
  VkDescriptorSetLayout layout = VK_NULL_HANDLE;
  VkDescriptorSet handle = VK_NULL_HANDLE;
};

class Resources {
 public:
  explicit Resources(const Device& device) : device_(device) {}
  Resources(const Resources&) = delete;
  Resources& operator=(const Resources&) = delete;
  ~Resources();

  const Device& device() const { return device_; }

  /// For example make(vkCreateRenderPass, vkDestroyRenderPass, info).
  template <class Handle, class Info>
  Handle make(VkResult(VKAPI_PTR* create)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                          Handle*),
              void(VKAPI_PTR* destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
              const Info& info) {
    Handle handle{};
    check(create(device_.handle(), &info, nullptr, &handle),
          "make a buffer, image or other object");
    return own(handle, destroy);
  }

  template <class Handle>
  Handle own(Handle handle,
             void(VKAPI_PTR* destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) {
    undo_.emplace_back([=, device = device_.handle()] { destroy(device, handle, nullptr); });
    return handle;
  }

  VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags);

  /// In the GPU's own memory. Any buffer can be copied to and from.
  Buffer buffer(VkDeviceSize size, VkBufferUsageFlags usage);
  /// In memory that the CPU can read and write between frames.
  Buffer mapped(VkDeviceSize size, VkBufferUsageFlags usage = 0);

  template <class Item>
  Buffer upload(const std::vector<Item>& items,
                VkBufferUsageFlags usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) {
    return upload_bytes(std::as_bytes(std::span(items)), usage);
  }

  DescriptorSet descriptor_set(const std::vector<Binding>& bindings, VkShaderStageFlags stages);

 private:
  Buffer make_buffer(VkDeviceSize size, VkBufferUsageFlags usage, VkMemoryPropertyFlags flags);
  Buffer upload_bytes(std::span<const std::byte> bytes, VkBufferUsageFlags usage);

  const Device& device_;
  std::vector<std::function<void()>> undo_;
};

}  // namespace backcull::vulkan
