// A whole frame: culling a scene and drawing what is left.
#pragma once

#include "renderer/draw_list.hpp"
#include "renderer/gpu_culler.hpp"
#include "renderer/renderer.hpp"

#include <backcull/depth_pyramid.hpp>
#include <backcull/scene.hpp>

#include <optional>
#include <span>
#include <vector>

namespace backcull::example {

enum class Path {
  ranges,     ///< Cull on the CPU, and call glMultiDrawElements for each instance.
  indirect,   ///< Cull on the CPU, and call glMultiDrawElementsIndirect for all of them.
  gpu,        ///< Cull in a compute shader, by frustum and backface only.
  compacted,  ///< Cull on the CPU into one index buffer, and call glDrawElements for each instance.
};

struct Frame {
  ViewOptions view;  ///< The camera to cull for.
  Look look;
  Path path = Path::ranges;
  bool occlusion = false;  ///< Draws in two passes. Not with Path::gpu.
  bool count = false;      ///< Fills the counters, or the figures of Path::gpu. Both cost time.
  /// Another camera's matrix, to look at the result from elsewhere.
  std::optional<Matrix4> observer;
};

struct FrameStats {
  std::uint64_t triangles = 0;  ///< Drawn, in both passes.
  std::uint64_t draws = 0;
  Counters counters;
};

class SceneDrawer {
 public:
  /// The meshes and instances must outlive the drawer.
  SceneDrawer(std::span<const Mesh> meshes, std::span<const Instance> instances);

  FrameStats draw(const Target& target, const Frame& frame);

  /// The result lasts until the next cull() or draw().
  SceneResult cull(const View& view, Counters* counters = nullptr);

  const Scene& scene() const { return scene_; }
  Renderer& renderer() { return renderer_; }

 private:
  FrameStats draw_from_gpu(const Target& target, const Frame& frame);
  void begin(const Target& target, const Frame& frame);
  const DepthPyramid& build_pyramid(const Target& target, const ViewOptions& camera);
  void submit(const SceneResult& visible, Path path, FrameStats& stats);

  std::span<const Mesh> meshes_;
  std::span<const Instance> instances_;
  Scene scene_;
  Renderer renderer_;
  std::optional<GpuCuller> gpu_culler_;  // Made when first needed.
  std::vector<VisibleInstance> visible_instances_;
  std::vector<Range> visible_ranges_;
  std::uint64_t uploaded_ = 0;  // The fingerprint of the compacted indices.

  // For occlusion.
  DepthPyramid pyramid_;
  DrawList last_visible_;
  DrawList newly_visible_;
};

}  // namespace backcull::example
