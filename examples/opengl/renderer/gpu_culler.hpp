// Culls in a compute shader, which leaves its draw commands on the GPU.
#pragma once

#include "renderer/gl.hpp"
#include "renderer/renderer.hpp"

#include <backcull/asset.hpp>
#include <backcull/scene.hpp>
#include <backcull/view.hpp>

#include <span>
#include <vector>

namespace backcull::example {

/// How commands lie within a batch. Those that are not needed draw nothing.
enum class CommandLayout {
  ordered,  ///< With gaps, and in the same order every frame, so coplanar faces never flicker.
  compact,  ///< At the front and in any order, as a draw that takes its count from a buffer wants.
};

class GpuCuller {
 public:
  /// `offsets` is indexed by instance. Throws unless the meshes were baked with GPU records.
  GpuCuller(std::span<const Mesh> meshes, std::span<const Instance> instances,
            std::span<const BufferOffsets> offsets, CommandLayout layout = CommandLayout::ordered);

  /// Starts culling, and returns the batches to draw without waiting for it. Baked visibility needs
  /// a `scene` of the same instances, which must be whole copies of one asset's.
  std::span<const IndirectBatch> cull(const View& view, const Scene* scene = nullptr);

  /// Waits for the last cull, and returns its commands that draw something.
  std::vector<DrawCommand> read_commands() const;

  /// Culls with another build of the compute shader from now on.
  void set_program(Program program) { program_ = std::move(program); }

 private:
  /// As the shader declares it.
  struct BackcullPvsOffsets {
    std::uint32_t first_bit;
    std::uint32_t first_cluster;
  };

  void upload_cells(const View& view, const Scene* scene);

  const Pvs* pvs_;
  Program program_;
  Buffer view_;
  Buffer clusters_;
  Buffer instances_;
  Buffer jobs_;
  Buffer commands_;
  Buffer counts_;
  Buffer pvs_bits_;
  Buffer pvs_offsets_buffer_;
  std::vector<BackcullPvsOffsets> pvs_offsets_;
  std::size_t job_count_ = 0;
  std::size_t command_count_ = 0;
  std::vector<IndirectBatch> batches_;
};

}  // namespace backcull::example
