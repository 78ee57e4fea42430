#include "gpu/resources.hpp"

#include <algorithm>
#include <array>

namespace backcull::vulkan {

Resources::~Resources() {
  for (; !undo_.empty(); undo_.pop_back()) undo_.back()();
}

VkDeviceMemory Resources::allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) {
  return make(vkAllocateMemory, vkFreeMemory,
              {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
               .allocationSize = needs.size,
               .memoryTypeIndex = device_.memory_type(needs.memoryTypeBits, flags)});
}

Buffer Resources::make_buffer(VkDeviceSize size, VkBufferUsageFlags usage,
                              VkMemoryPropertyFlags flags) {
  if ((usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) != 0) {
    device_.require_limit("maxStorageBufferRange",
                          device_.properties().limits.maxStorageBufferRange, size,
                          "split the scene, or use --way count, which needs least");
  }
  // Vulkan has no empty buffers.
  Buffer made{.size = std::max<VkDeviceSize>(size, 4),
              .usage = usage | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
  made.handle =
      make(vkCreateBuffer, vkDestroyBuffer,
           {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = made.size, .usage = made.usage});
  VkMemoryRequirements needs;
  vkGetBufferMemoryRequirements(device_.handle(), made.handle, &needs);
  VkDeviceMemory memory = allocate(needs, flags);
  check(vkBindBufferMemory(device_.handle(), made.handle, memory, 0), "bind a buffer");
  if ((flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0) {
    void* address = nullptr;
    check(vkMapMemory(device_.handle(), memory, 0, VK_WHOLE_SIZE, 0, &address), "map a buffer");
    made.mapped = static_cast<std::byte*>(address);
  }
  return made;
}

Buffer Resources::buffer(VkDeviceSize size, VkBufferUsageFlags usage) {
  return make_buffer(size, usage, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
}

Buffer Resources::mapped(VkDeviceSize size, VkBufferUsageFlags usage) {
  return make_buffer(size, usage,
                     VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
}

Buffer Resources::upload_bytes(std::span<const std::byte> bytes, VkBufferUsageFlags usage) {
  const Buffer to = buffer(bytes.size(), usage);
  Resources scratch(device_);
  const Buffer from = scratch.mapped(bytes.size());
  std::ranges::copy(bytes, from.mapped);
  const VkBufferCopy all{.size = to.size};
  device_.run([&](VkCommandBuffer commands) {
    vkCmdCopyBuffer(commands, from.handle, to.handle, 1, &all);
  });
  return to;
}

DescriptorSet Resources::descriptor_set(const std::vector<Binding>& bindings,
                                        VkShaderStageFlags stages) {
  std::vector<VkDescriptorSetLayoutBinding> slots;
  for (const auto& [number, bound] : bindings) {
    const bool uniform = (bound.usage & VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT) != 0;
    slots.push_back(
        {number, uniform ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
         stages});
  }
  const auto count = static_cast<std::uint32_t>(slots.size());
  device_.require_limit("maxPerStageDescriptorStorageBuffers",
                        device_.properties().limits.maxPerStageDescriptorStorageBuffers,
                        std::ranges::count(slots, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                           &VkDescriptorSetLayoutBinding::descriptorType),
                        "cull on the CPU, or use --way whole");
  DescriptorSet set;
  set.layout = make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                    {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                     .bindingCount = count,
                     .pBindings = slots.data()});
  if (count == 0) return set;

  const std::array<VkDescriptorPoolSize, 2> sizes{
      {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, count}, {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, count}}};
  const VkDescriptorSetAllocateInfo info{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
      .descriptorPool = make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                             {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                              .maxSets = 1,
                              .poolSizeCount = 2,
                              .pPoolSizes = sizes.data()}),
      .descriptorSetCount = 1,
      .pSetLayouts = &set.layout};
  check(vkAllocateDescriptorSets(device_.handle(), &info, &set.handle), "make a descriptor set");
  for (std::uint32_t i = 0; i < count; ++i) {
    const VkDescriptorBufferInfo range{bindings[i].buffer.handle, 0, VK_WHOLE_SIZE};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = set.handle,
                                     .dstBinding = slots[i].binding,
                                     .descriptorCount = 1,
                                     .descriptorType = slots[i].descriptorType,
                                     .pBufferInfo = &range};
    vkUpdateDescriptorSets(device_.handle(), 1, &write, 0, nullptr);
  }
  return set;
}

}  // namespace backcull::vulkan
