// A Vulkan device with one queue and no window.
#pragma once

#include <vulkan/vulkan.h>

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::vulkan {

/// Throws std::runtime_error, as everything in this example does when it fails.
void check(VkResult result, const char* action);

struct DeviceOptions {
  /// Among the system's devices. The default is the first discrete GPU, or else the next best.
  std::optional<std::uint32_t> index;
  /// If set, it gets the warnings and errors of Khronos's validation layer, which checks barriers
  /// too.
  std::function<void(const char*)> validate;
  /// Features to leave off though the device has them, by their names in Vulkan.
  std::vector<std::string> without;
};

class Device {
 public:
  explicit Device(const DeviceOptions& options = {});
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device() { destroy(); }

  VkDevice handle() const { return device_; }
  const VkPhysicalDeviceProperties& properties() const { return properties_; }
  bool is_software() const { return properties_.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU; }

  /// Whether a feature is on. Only those that the example can use ever are.
  bool has(std::string_view feature) const;
  /// Throws unless all are, with a message that names the others and ends in `way_round`.
  void require(std::initializer_list<std::string_view> features, std::string_view way_round) const;
  /// Throws in the same way if `needed` is over `most`, the device's value for the named limit.
  void require_limit(std::string_view limit, std::uint64_t most, std::uint64_t needed,
                     std::string_view way_round) const;

  std::uint32_t memory_type(std::uint32_t allowed, VkMemoryPropertyFlags flags) const;

  /// Records commands, submits them and waits. They see all that earlier ones wrote.
  void run(const std::function<void(VkCommandBuffer)>& record) const;

 private:
  void create_instance();
  void choose_device(std::optional<std::uint32_t> index);
  void create_device(const std::vector<std::string>& without);
  void destroy();

  std::function<void(const char*)> validate_;
  VkInstance instance_ = VK_NULL_HANDLE;
  VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
  VkPhysicalDevice physical_ = VK_NULL_HANDLE;
  VkPhysicalDeviceProperties properties_{};
  VkDevice device_ = VK_NULL_HANDLE;
  VkQueue queue_ = VK_NULL_HANDLE;
  VkCommandPool pool_ = VK_NULL_HANDLE;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  std::vector<std::string_view> features_;
};

/// Makes what the first stages wrote visible to the second.
void barrier(VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to);

}  // namespace backcull::vulkan
