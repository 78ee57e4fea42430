// A file's primitives as a model to bake, whose vertices remember their numbers in the file.
#pragma once

#include <backcull/asset.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "gltf_terms.hpp"

namespace backcull::exporting {

/// How a node shows a mesh.
struct Rig {
  std::string mesh_name;
  Json skin;  ///< It may be absent.
  std::vector<float> weights;
};

struct StoredModel {
  Model model;
  std::vector<GltfPrimitive> primitives;
  std::vector<Rig> rigs;
  std::vector<std::uint32_t> instance_rigs;  ///< For each of the model's instances.
};

enum class Reading : std::uint8_t {
  left_out,
  as_stored,
  joined,  ///< Of vertices that are the same in every byte, the triangles use one.
};

/// Asked for each primitive that has triangles. It may change the mesh's flags.
using ChooseReading = std::function<Reading(const GltfPrimitive&, ModelMesh&)>;

/// One mesh for each primitive, of any scene or of none, and the default scene's instances. A mesh
/// has the default weights of the first node that gives it any, and the shortest of its nodes'
/// skins. Its attributes are its vertices' numbers, and then its morph targets' positions.
StoredModel read_stored_model(GltfFile& file, const ChooseReading& choose);

/// Whether it is drawn away from its stored positions even at rest. A checksum of those positions
/// could not vouch for cull data that was made for others.
inline bool has_no_rest_pose(const ModelMesh& mesh) {
  return mesh.deforming &&
         std::ranges::any_of(mesh.morph_weights, [](float weight) { return weight != 0; });
}

/// Makes one of the meshes that have the same key.
void merge_meshes(StoredModel& stored, const std::vector<std::string>& keys);

/// The number in the file of each vertex of such a mesh, before or after its bake.
std::vector<std::uint32_t> stored_numbers(const ModelMesh& mesh);
std::vector<std::uint32_t> stored_numbers(const Mesh& mesh);

}  // namespace backcull::exporting
