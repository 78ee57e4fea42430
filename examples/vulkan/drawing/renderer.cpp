#include "drawing/renderer.hpp"

#include <stdexcept>
#include <vector>

namespace backcull::vulkan {
namespace {

Layering layering_for(const Device& device, Way way) {
  if (way == Way::mesh) return Layering::by_shader;  // Few have multiview in mesh shaders.
  // With multiview, lavapipe 22.3 draws some clipped triangles into the next view. 26 does not.
  const VkPhysicalDeviceProperties& properties = device.properties();
  const bool old_lavapipe = properties.vendorID == VK_VENDOR_ID_MESA && device.is_software() &&
                            VK_API_VERSION_MAJOR(properties.driverVersion) < 26;
  return old_lavapipe ? Layering::by_pass : Layering::multiview;
}

}  // namespace

View view_of(const Matrix4& clip_from_world, const Tests& tests, Face cull_face) {
  return View({.clip_from_world = clip_from_world,
               .depth_range = DepthRange::zero_to_one,
               .reversed_z = true,
               .tests = tests,
               .cull_face = cull_face});
}

Renderer::Renderer(const Device& device, const Asset& asset, const RendererOptions& options)
    : resources_(device),
      geometry_(options.meshes.empty() ? asset.meshes() : options.meshes, asset.instances()),
      target_(resources_, options.size, options.views, layering_for(device, options.way)),
      queries_(resources_, options.way == Way::mesh),
      cull_face_(options.cull_face),
      cameras_(resources_.buffer(options.views * 16 * sizeof(float),
                                 VK_BUFFER_USAGE_STORAGE_BUFFER_BIT)) {
  const Setup setup{resources_, geometry_, target_, options.shaders, cull_face_, cameras_};
  if (options.way == Way::mesh) check_meshlets(geometry_.meshes);
  if (options.way != Way::whole) culling_.emplace(resources_, asset, geometry_, options.views);
  switch (options.way) {
    case Way::whole:
      passes_ = draw_whole(setup);
      break;
    case Way::count:
      passes_ = draw_with_count(setup, *culling_);
      break;
    case Way::mesh:
      passes_ = draw_meshlets(setup, *culling_);
      break;
    case Way::compact:
      passes_ = draw_compacted(setup, *culling_);
      break;
  }
}

FrameStats Renderer::draw(std::span<const Matrix4> clip_from_world, const Tests& tests) const {
  if (clip_from_world.size() != target_.views()) throw std::logic_error("a matrix for each view");
  std::vector<View> views;
  std::vector<float> cameras;
  for (const Matrix4& matrix : clip_from_world) {
    views.push_back(view_of(matrix, tests, cull_face_));
    for (const double element : matrix.elements) cameras.push_back(static_cast<float>(element));
  }
  if (culling_) culling_->set_views(views);

  resources_.device().run([&](VkCommandBuffer commands) {
    queries_.begin_culling(commands);
    if (passes_.cull) passes_.cull(commands);
    queries_.begin_drawing(commands);
    for (std::size_t pass = 0; pass < target_.pass_count(); ++pass) {
      // The shaders count views from the pass's own first.
      const auto own = std::span(cameras).subspan(16 * pass);
      if (pass > 0)
        barrier(commands, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT);
      vkCmdUpdateBuffer(commands, cameras_.handle, 0, own.size_bytes(), own.data());
      barrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT);
      target_.begin(commands, pass);
      passes_.draw(commands);
      vkCmdEndRenderPass(commands);
    }
    queries_.end(commands);
  });
  return queries_.read();
}

}  // namespace backcull::vulkan
