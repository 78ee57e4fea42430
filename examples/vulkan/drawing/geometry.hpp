// What any renderer has, culled or not: meshes in shared buffers, and instances sorted by the
// rasteriser state that they need.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/scene.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace backcull::vulkan {

/// The instances that one pipeline draws.
struct Batch {
  bool double_sided = false;
  bool clockwise = false;  ///< A mesh's own winding, turned over if the instance mirrors it.
  std::vector<std::uint32_t> instances;
};

struct Geometry {
  /// Both must outlive it.
  Geometry(std::span<const Mesh> all_meshes, std::span<const Instance> all_instances);

  const Mesh& mesh_of(std::uint32_t instance) const { return meshes[instances[instance].mesh]; }
  BufferOffsets offsets_of(std::uint32_t instance) const {
    return offsets[instances[instance].mesh];
  }

  /// One of the meshes' arrays, such as &Mesh::indices, end to end.
  template <class Item>
  std::vector<Item> joined(std::span<const Item> Mesh::*array) const {
    std::vector<Item> items;
    for (const Mesh& mesh : meshes)
      items.insert(items.end(), (mesh.*array).begin(), (mesh.*array).end());
    return items;
  }

  std::span<const Mesh> meshes;
  std::span<const Instance> instances;
  std::vector<BufferOffsets> offsets;  ///< By mesh.
  std::vector<Batch> batches;          ///< None is empty.
};

}  // namespace backcull::vulkan
