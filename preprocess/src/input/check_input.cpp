#include "input/check_input.hpp"

#include "failure.hpp"
#include "layout/deformation_fingerprint.hpp"
#include "layout/pose_layout.hpp"
#include "maths/affine.hpp"
#include "pose/rig.hpp"

#include <cstring>
#include <span>

namespace backcull {
namespace {

/// Keeps every index's position, and every draw command's first index, within 32 bits.
constexpr std::size_t max_triangles = 1U << 30;

[[noreturn]] void refuse(const std::string& message) {
  throw Failure(ErrorCode::invalid_argument, message);
}

void check_vertex_data(const ModelMesh& mesh) {
  const std::size_t vertices = mesh.positions.size() / 3;
  for (const ModelAttribute& attribute : mesh.attributes) {
    if (attribute.semantic > Semantic::morph_normal) refuse("an attribute's semantic is unknown");
    if (attribute.components < 1 || attribute.components > 4 ||
        attribute.values.size() != attribute.components * vertices) {
      refuse("an attribute does not hold 1 to 4 floats for each vertex");
    }
  }
  const ModelSkin& skin = mesh.skin;
  if (skin.joint_indices.size() != skin.influences * vertices ||
      skin.weights.size() != skin.joint_indices.size()) {
    refuse("the skin does not hold its influences for each vertex");
  }
  for (const std::uint16_t joint : skin.joint_indices) {
    if (joint >= skin.joints.size()) refuse("a joint index is past the last joint");
  }
}

void check_triangles(std::span<const float> positions, std::span<const std::uint32_t> indices) {
  if (indices.empty()) refuse("there are no triangles");
  if (indices.size() % 3 != 0) refuse("the number of indices is not a multiple of 3");
  if (positions.size() % 3 != 0) refuse("the number of coordinates is not a multiple of 3");
  const std::size_t vertices = positions.size() / 3;
  if (indices.size() / 3 > max_triangles || vertices > 3 * max_triangles) {
    refuse("a mesh may have at most " + std::to_string(max_triangles) + " triangles");
  }
  std::uint32_t largest = 0;
  for (const std::uint32_t index : indices) largest = std::max(largest, index);
  if (largest >= vertices) {
    refuse("index " + std::to_string(largest) + " is past the " + std::to_string(vertices) +
           " vertices");
  }
  if (all_finite(positions)) return;
  for (const std::size_t index : indices) {
    if (!all_finite(positions.subspan(3 * index, 3))) {
      refuse("vertex " + std::to_string(index) + " is not finite");
    }
  }
}

void add_deformation(const Deformation& deformation, ModelMesh& mesh) {
  const auto& [influences, joint_indices, weights, joint_count, targets] = deformation;
  require_argument(file::has_sizes_for(deformation, mesh.positions.size() / 3),
                   "the joint indices, the weights or a morph target do not cover the vertices");
  require_argument(influences != 0 || !targets.empty(),
                   "the deformation has neither a skin nor morph targets");
  require_argument(joint_count <= layout::max_joints && targets.size() <= layout::max_targets,
                   "there are more than 65,536 joints or morph targets");
  mesh.deforming = true;
  mesh.skin = {influences,
               {joint_indices.begin(), joint_indices.end()},
               {weights.begin(), weights.end()},
               std::vector<ModelJoint>(influences != 0 ? joint_count : 0)};
  for (std::size_t slot = 0; slot < weights.size(); ++slot) {
    // A joint without weight may hold anything.
    if (weights[slot] == 0 && joint_indices[slot] >= joint_count) mesh.skin.joint_indices[slot] = 0;
  }
  mesh.morph_weights.resize(targets.size());
  for (std::uint32_t set = 0; set < targets.size(); ++set) {
    if (targets[set].empty()) continue;
    mesh.attributes.push_back(
        {Semantic::morph_position, set, 3, {targets[set].begin(), targets[set].end()}});
  }
  check_vertex_data(mesh);
  require_argument(Rig::of(mesh) != nullptr, "a weight or a morph target is not finite");
}

}  // namespace

void check_model(const Model& model) {
  if (model.meshes.empty()) refuse("the model has no meshes");
  for (std::size_t i = 0; i < model.meshes.size(); ++i) {
    const ModelMesh& mesh = model.meshes[i];
    try {
      check_triangles(mesh.positions, mesh.indices);
      check_vertex_data(mesh);
    } catch (const Failure& failure) {
      refuse("mesh " + std::to_string(i) + " \"" + mesh.name + "\": " + failure.what());
    }
  }
  for (std::size_t i = 0; i < model.instances.size(); ++i) {
    const auto& [name, mesh, world_from_object, motion] = model.instances[i];
    const bool sound = all_finite(world_from_object.elements) && is_affine(world_from_object);
    if (mesh < model.meshes.size() && sound) continue;
    refuse("instance " + std::to_string(i) + " \"" + name +
           (sound ? "\": there is no such mesh" : "\": the transform is not finite and affine"));
  }
}

Model checked_model(const MeshArrays& arrays) {
  constexpr std::size_t position_size = 3 * sizeof(float);
  require_argument(arrays.positions != nullptr, "there are no positions");
  require_argument(arrays.position_stride >= position_size, "the stride is less than three floats");
  require_argument(arrays.vertex_count <= 0xFFFFFFFF, "there are too many vertices");
  require_argument(arrays.indices16.empty() || arrays.indices32.empty(),
                   "both 16-bit and 32-bit indices are set");
  Model model{.meshes = {ModelMesh()}, .instances = {ModelInstance()}};
  ModelMesh& mesh = model.meshes.front();
  mesh.positions.resize(3 * arrays.vertex_count);
  const auto* first = reinterpret_cast<const std::byte*>(arrays.positions);
  for (std::size_t v = 0; v < arrays.vertex_count; ++v) {
    std::memcpy(&mesh.positions[3 * v], first + v * arrays.position_stride, position_size);
  }
  mesh.indices.assign(arrays.indices32.begin(), arrays.indices32.end());
  mesh.indices.insert(mesh.indices.end(), arrays.indices16.begin(), arrays.indices16.end());
  check_triangles(mesh.positions, mesh.indices);
  if (arrays.deformation != nullptr) add_deformation(*arrays.deformation, mesh);
  return model;
}

}  // namespace backcull
