#include "gpu/device.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace backcull::vulkan {
namespace {

/// Calls one of the functions that first give a count, and then fill an array.
template <class Item, class Enumerate, class... Arguments>
std::vector<Item> list_all(Enumerate enumerate, Arguments... arguments) {
  std::uint32_t count = 0;
  enumerate(arguments..., &count, nullptr);
  std::vector<Item> items(count);
  enumerate(arguments..., &count, items.data());
  items.resize(count);
  return items;
}

/// The structs that hold the features which the example can use.
struct FeatureChain {
  FeatureChain(bool has_1_2, bool has_mesh_extension) {
    core.pNext = &multiview;
    if (has_1_2) multiview.pNext = &newer;
    if (has_1_2 && has_mesh_extension) newer.pNext = &mesh;
  }
  FeatureChain(const FeatureChain&) = delete;
  FeatureChain& operator=(const FeatureChain&) = delete;

  std::array<std::pair<std::string_view, VkBool32*>, 9> by_name() {
    return {{{"multiDrawIndirect", &core.features.multiDrawIndirect},
             {"drawIndirectFirstInstance", &core.features.drawIndirectFirstInstance},
             {"fullDrawIndexUint32", &core.features.fullDrawIndexUint32},
             {"pipelineStatisticsQuery", &core.features.pipelineStatisticsQuery},
             {"multiview", &multiview.multiview},
             {"drawIndirectCount", &newer.drawIndirectCount},
             {"taskShader", &mesh.taskShader},
             {"meshShader", &mesh.meshShader},
             {"meshShaderQueries", &mesh.meshShaderQueries}}};
  }

  VkPhysicalDeviceFeatures2 core{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
  VkPhysicalDeviceMultiviewFeatures multiview{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES};
  VkPhysicalDeviceVulkan12Features newer{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
  VkPhysicalDeviceMeshShaderFeaturesEXT mesh{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_FEATURES_EXT};
};

VKAPI_ATTR VkBool32 VKAPI_CALL note_complaint(VkDebugUtilsMessageSeverityFlagBitsEXT,
                                              VkDebugUtilsMessageTypeFlagsEXT,
                                              const VkDebugUtilsMessengerCallbackDataEXT* data,
                                              void* listener) {
  (*static_cast<std::function<void(const char*)>*>(listener))(data->pMessage);
  return VK_FALSE;
}

VkPhysicalDeviceProperties properties_of(VkPhysicalDevice device) {
  VkPhysicalDeviceProperties properties;
  vkGetPhysicalDeviceProperties(device, &properties);
  return properties;
}

int preference(VkPhysicalDevice device) {
  switch (properties_of(device).deviceType) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
      return 3;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
      return 2;
    case VK_PHYSICAL_DEVICE_TYPE_CPU:
      return 0;
    default:
      return 1;
  }
}

constexpr const char* no_driver =
    "there is no Vulkan 1.1 device: install a driver, such as Debian's mesa-vulkan-drivers";

}  // namespace

void check(VkResult result, const char* action) {
  if (result == VK_SUCCESS) return;
  const bool memory =
      result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY;
  throw std::runtime_error(std::string("Vulkan cannot ") + action + ": " +
                           (memory ? "out of memory" : "VkResult " + std::to_string(result)));
}

Device::Device(const DeviceOptions& options) : validate_(options.validate) {
  try {
    create_instance();
    choose_device(options.index);
    create_device(options.without);
  } catch (...) {
    destroy();
    throw;
  }
}

void Device::create_instance() {
  const bool validate = validate_ != nullptr;
  const char* const layer = "VK_LAYER_KHRONOS_validation";
  const std::array extensions{VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                              VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
  const auto barriers = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
  const VkValidationFeaturesEXT checks{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                       .enabledValidationFeatureCount = 1,
                                       .pEnabledValidationFeatures = &barriers};
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .apiVersion = VK_API_VERSION_1_2};
  const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  .pNext = validate ? &checks : nullptr,
                                  .pApplicationInfo = &application,
                                  .enabledLayerCount = validate ? 1U : 0U,
                                  .ppEnabledLayerNames = &layer,
                                  .enabledExtensionCount = validate ? 2U : 0U,
                                  .ppEnabledExtensionNames = extensions.data()};
  const VkResult result = vkCreateInstance(&info, nullptr, &instance_);
  if (result == VK_ERROR_INCOMPATIBLE_DRIVER) throw std::runtime_error(no_driver);
  if (result == VK_ERROR_LAYER_NOT_PRESENT) {
    throw std::runtime_error(std::string("validation needs the layer ") + layer +
                             ": install it, as Debian's vulkan-validationlayers does");
  }
  check(result, "start");
  if (!validate) return;

  const VkDebugUtilsMessengerCreateInfoEXT messenger{
      .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
      .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                         VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
      .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                     VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
      .pfnUserCallback = note_complaint,
      .pUserData = &validate_};
  const auto create = reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(
      vkGetInstanceProcAddr(instance_, "vkCreateDebugUtilsMessengerEXT"));
  check(create(instance_, &messenger, nullptr, &messenger_), "listen to the validation layer");
}

void Device::choose_device(std::optional<std::uint32_t> index) {
  auto devices = list_all<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance_);
  std::erase_if(devices, [](VkPhysicalDevice device) {
    return properties_of(device).apiVersion < VK_API_VERSION_1_1;
  });
  if (devices.empty()) throw std::runtime_error(no_driver);
  if (index && *index >= devices.size()) {
    std::string message = "there is no device " + std::to_string(*index);
    for (std::size_t i = 0; i < devices.size(); ++i) {
      message += "; " + std::to_string(i) + " is " + properties_of(devices[i]).deviceName;
    }
    throw std::runtime_error(message);
  }
  physical_ = index ? devices[*index] : *std::ranges::max_element(devices, {}, preference);
  properties_ = properties_of(physical_);
}

void Device::create_device(const std::vector<std::string>& without) {
  const char* const mesh_extension = VK_EXT_MESH_SHADER_EXTENSION_NAME;
  const bool has_1_2 = properties_.apiVersion >= VK_API_VERSION_1_2;
  const bool has_mesh_extension =
      has_1_2 &&
      std::ranges::any_of(
          list_all<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, physical_, nullptr),
          [&](const auto& known) {
            return std::string_view(known.extensionName) == mesh_extension;
          });
  FeatureChain offered(has_1_2, has_mesh_extension);
  FeatureChain enabled(has_1_2, has_mesh_extension);
  vkGetPhysicalDeviceFeatures2(physical_, &offered.core);
  for (std::size_t i = 0; const auto& [name, is_offered] : offered.by_name()) {
    const bool on = *is_offered != VK_FALSE && std::ranges::count(without, name) == 0;
    *enabled.by_name()[i++].second = on ? VK_TRUE : VK_FALSE;
    if (on) features_.push_back(name);
  }

  // A device that can draw at all has a family that can also compute.
  constexpr VkQueueFlags both = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
  const auto families =
      list_all<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, physical_);
  const auto found = std::ranges::find_if(
      families, [](const auto& family) { return (family.queueFlags & both) == both; });
  if (found == families.end()) {
    throw std::runtime_error(std::string(properties_.deviceName) +
                             " cannot draw: choose another with --device");
  }
  const auto family = static_cast<std::uint32_t>(found - families.begin());
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = family,
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = &enabled.core,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .enabledExtensionCount = has_mesh_extension ? 1U : 0U,
                                .ppEnabledExtensionNames = &mesh_extension};
  check(vkCreateDevice(physical_, &info, nullptr, &device_), "open the device");
  vkGetDeviceQueue(device_, family, 0, &queue_);

  const VkCommandPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                     .queueFamilyIndex = family};
  check(vkCreateCommandPool(device_, &pool, nullptr, &pool_), "make a command pool");
  const VkCommandBufferAllocateInfo buffer{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pool_,
                                           .commandBufferCount = 1};
  check(vkAllocateCommandBuffers(device_, &buffer, &commands_), "make a command buffer");
}

void Device::destroy() {
  if (device_ != VK_NULL_HANDLE) {
    vkDestroyCommandPool(device_, pool_, nullptr);
    vkDestroyDevice(device_, nullptr);
  }
  if (messenger_ != VK_NULL_HANDLE) {
    reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(vkGetInstanceProcAddr(
        instance_, "vkDestroyDebugUtilsMessengerEXT"))(instance_, messenger_, nullptr);
  }
  if (instance_ != VK_NULL_HANDLE) vkDestroyInstance(instance_, nullptr);
}

bool Device::has(std::string_view feature) const {
  return std::ranges::count(features_, feature) != 0;
}

void Device::require(std::initializer_list<std::string_view> features,
                     std::string_view way_round) const {
  std::string missing;
  for (const std::string_view feature : features) {
    if (!has(feature)) missing.append(missing.empty() ? "" : " and ").append(feature);
  }
  if (missing.empty()) return;
  throw std::runtime_error(std::string(properties_.deviceName) + " lacks " + missing + ": " +
                           std::string(way_round));
}

void Device::require_limit(std::string_view limit, std::uint64_t most, std::uint64_t needed,
                           std::string_view way_round) const {
  if (needed <= most) return;
  throw std::runtime_error(std::string(properties_.deviceName) + " has a " + std::string(limit) +
                           " of " + std::to_string(most) + ", and this needs " +
                           std::to_string(needed) + ": " + std::string(way_round));
}

std::uint32_t Device::memory_type(std::uint32_t allowed, VkMemoryPropertyFlags flags) const {
  VkPhysicalDeviceMemoryProperties memory;
  vkGetPhysicalDeviceMemoryProperties(physical_, &memory);
  for (std::uint32_t i = 0; i < memory.memoryTypeCount; ++i) {
    if ((allowed >> i & 1) != 0 && (memory.memoryTypes[i].propertyFlags & flags) == flags) return i;
  }
  throw std::runtime_error("Vulkan has no suitable kind of memory");
}

void Device::run(const std::function<void(VkCommandBuffer)>& record) const {
  const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                       .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(vkResetCommandPool(device_, pool_, 0), "reset the command pool");
  check(vkBeginCommandBuffer(commands_, &begin), "record commands");
  record(commands_);
  barrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
          VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT);
  check(vkEndCommandBuffer(commands_), "record commands");
  const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &commands_};
  check(vkQueueSubmit(queue_, 1, &submit, VK_NULL_HANDLE), "submit commands");
  check(vkQueueWaitIdle(queue_), "finish commands");
}

void barrier(VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to) {
  const VkMemoryBarrier memory{
      .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
      .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
  vkCmdPipelineBarrier(commands, from, to, 0, 1, &memory, 0, nullptr, 0, nullptr);
}

}  // namespace backcull::vulkan
