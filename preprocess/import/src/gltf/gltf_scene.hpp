// The default scene of a glTF file: its nodes, with EXT_mesh_gpu_instancing and
// KHR_node_visibility.
#pragma once

#include <functional>
#include <vector>

#include "gltf/gltf_file.hpp"

namespace backcull::importing {

struct GltfScene {
  /// Depth first. A node's come copy by copy, and a copy's primitive by primitive.
  std::vector<ModelInstance> instances;
  std::size_t index = 0;
  std::size_t hidden = 0;       ///< Nodes with meshes that are left out.
  std::size_t shown_later = 0;  ///< Those that are hidden at first, and are placed.
};

/// The model's meshes for the primitives of a glTF mesh, as a node shows it. The node may be
/// absent.
using MeshesFor = std::function<const std::vector<std::uint32_t>&(std::size_t, const Json&)>;

GltfScene read_scene(GltfFile& file, const MeshesFor& meshes_for);

/// The default weight of each morph target, without trailing zeros.
std::vector<float> default_weights(const Json& mesh, const Json& node);

}  // namespace backcull::importing
