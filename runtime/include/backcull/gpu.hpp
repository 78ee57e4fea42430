// What the shaders read beside Mesh::gpu_clusters; see docs/gpu.md. Upload both structs as they
// are: each has the same layout in std140, std430 and HLSL buffers.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <array>
#include <cstdint>

namespace backcull {

/// One placement of a mesh, as the shaders' BackcullInstance.
struct GpuInstance {
  std::array<std::uint32_t, 28> words;

  /// The transform mirrors the mesh: flip the renderer's front-face winding for its draws.
  bool mirrored() const noexcept { return (words.back() & 1) != 0; }
};

/// A view, as the shaders' BackcullView and then its 32 planes.
struct GpuView {
  std::array<std::uint32_t, 16 + 4 * 32> words;
};

/// It suits every view, so make it again only when the instance moves.
BACKCULL_API GpuInstance gpu_instance(const Mesh& mesh, const Matrix4& world_from_object) noexcept;

/// Carries over the frustum and backface tests, clip planes and portals.
BACKCULL_API GpuView gpu_view(const View& view) noexcept;

}  // namespace backcull
