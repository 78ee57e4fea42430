// Draws a baked scene in one of the ways, for one or several views at once.
#pragma once

#include "drawing/ways.hpp"
#include "gpu/queries.hpp"

#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <cstdint>
#include <optional>
#include <span>

namespace backcull::vulkan {

enum class Way {
  whole,    ///< Unculled.
  count,    ///< A compute shader, then vkCmdDrawIndexedIndirectCount.
  mesh,     ///< Task and mesh shaders.
  compact,  ///< A compute shader that compacts indices.
};

struct RendererOptions {
  Way way = Way::count;
  VkExtent2D size{1280, 720};  ///< Of each view.
  std::uint32_t views = 1;
  Face cull_face = Face::back;
  Shaders shaders = built_in_shaders();
  std::span<const Mesh> meshes;  ///< If not empty, these stand in for the asset's.
};

/// A camera's matrix is right-handed with y up, and has depth from 1 at the near plane to 0 at the
/// far one.
View view_of(const Matrix4& clip_from_world, const Tests& tests, Face cull_face = Face::back);

class Renderer {
 public:
  /// The device and the asset must outlive it. It throws if either lacks what the way needs.
  Renderer(const Device& device, const Asset& asset, const RendererOptions& options);

  /// Draws a frame and waits for it. There is a matrix for each view.
  FrameStats draw(std::span<const Matrix4> clip_from_world, const Tests& tests = {}) const;

  const Target& target() const { return target_; }

 private:
  Resources resources_;
  Geometry geometry_;
  Target target_;
  Queries queries_;
  Face cull_face_;
  Buffer cameras_;
  std::optional<CullBuffers> culling_;
  Passes passes_;
};

}  // namespace backcull::vulkan
