// The ways to draw a scene. Each is one function, which makes what the way needs and returns the
// commands of a frame.
#pragma once

#include "drawing/cull_buffers.hpp"
#include "drawing/geometry.hpp"
#include "drawing/shaders.hpp"
#include "gpu/pipeline.hpp"

#include <functional>
#include <vector>

namespace backcull::vulkan {

struct Passes {
  std::function<void(VkCommandBuffer)> cull;  ///< Before the render pass. It may be empty.
  std::function<void(VkCommandBuffer)> draw;  ///< Inside it.
};

/// What the ways share.
struct Setup {
  /// One for each of the geometry's batches. Set 1 has the cameras, the transforms and, for a mesh
  /// shader, the positions.
  std::vector<Pipeline> batch_pipelines(std::vector<Stage> stages, DescriptorSet set_0) const;
  /// The same, for the vertex shader.
  std::vector<Pipeline> vertex_pipelines() const;
  Pipeline compute_pipeline(Spirv code, DescriptorSet set_0) const;

  Resources& resources;
  const Geometry& geometry;
  const Target& target;
  const Shaders& shaders;
  Face cull_face;
  Buffer cameras;  ///< A matrix for each view.
};

/// A vertex buffer and an index buffer.
struct DrawBuffers {
  /// Uploads the geometry's positions.
  DrawBuffers(const Setup& setup, const Buffer& index_buffer);
  void bind(VkCommandBuffer commands) const;

  Buffer positions;
  Buffer indices;
};

Passes draw_whole(const Setup& setup);
Passes draw_with_count(const Setup& setup, const CullBuffers& culling);
Passes draw_compacted(const Setup& setup, const CullBuffers& culling);
/// The meshes must have passed check_meshlets().
Passes draw_meshlets(const Setup& setup, const CullBuffers& culling);

/// Throws unless the meshes have meshlets that the mesh shader can hold.
void check_meshlets(std::span<const Mesh> meshes);

}  // namespace backcull::vulkan
