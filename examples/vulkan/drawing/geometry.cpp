#include "drawing/geometry.hpp"

#include <backcull/gpu.hpp>

#include <limits>
#include <stdexcept>

namespace backcull::vulkan {

Geometry::Geometry(std::span<const Mesh> all_meshes, std::span<const Instance> all_instances)
    : meshes(all_meshes), instances(all_instances) {
  std::size_t indices = 0;
  std::size_t vertices = 0;
  for (const Mesh& mesh : meshes) {
    if (mesh.indices.size() != 3 * std::size_t{mesh.triangle_count}) {
      throw std::runtime_error("it has no geometry to draw: bake it without --no-geometry");
    }
    offsets.push_back({static_cast<std::uint32_t>(indices), static_cast<std::int32_t>(vertices)});
    indices += mesh.indices.size();
    vertices += mesh.vertex_count;
    if (indices + vertices > std::numeric_limits<std::int32_t>::max()) {
      throw std::runtime_error("it is too large for one index buffer: split the scene");
    }
  }

  batches = {{false, false}, {false, true}, {true, false}, {true, true}};
  for (std::uint32_t i = 0; i < instances.size(); ++i) {
    const Mesh& mesh = mesh_of(i);
    if (mesh.triangle_count == 0) continue;
    const bool mirrored = gpu_instance(mesh, instances[i].world_from_object).mirrored();
    const bool clockwise = (mesh.winding == Winding::cw) != mirrored;
    batches[(mesh.double_sided ? 2 : 0) + (clockwise ? 1 : 0)].instances.push_back(i);
  }
  std::erase_if(batches, [](const Batch& batch) { return batch.instances.empty(); });
}

}  // namespace backcull::vulkan
