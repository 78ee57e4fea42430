// The baker's editable input: meshes, and where they are placed.
#pragma once

#include <backcull/types.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace backcull {

/// One array of vertex data beside the positions, such as the normals.
struct ModelAttribute {
  Semantic semantic = Semantic::normal;
  std::uint32_t set = 0;
  std::uint32_t components = 0;  ///< Floats per vertex, 1 to 4.
  std::vector<float> values;
};

/// A bone of a skin.
struct ModelJoint {
  std::string name;
  Matrix4 joint_from_object;  ///< The inverse bind matrix.
};

/// Which joints move each vertex, and by how much.
struct ModelSkin {
  std::uint32_t influences = 0;  ///< Joint indices and weights per vertex; 0 without a skin.
  std::vector<std::uint16_t> joint_indices;
  std::vector<float> weights;
  std::vector<ModelJoint> joints;
};

/// Triangles with one material.
struct ModelMesh {
  std::string name;
  std::string material;
  std::vector<float> positions;        ///< Three per vertex.
  std::vector<std::uint32_t> indices;  ///< Three per triangle.
  std::vector<ModelAttribute> attributes;
  ModelSkin skin;
  bool double_sided = false;
  bool deforming = false;  ///< Skinned or morphed, so `positions` is only a rest pose.
  /// The weight that each morph target has when nothing animates it, by `set`. Missing ones are 0.
  std::vector<float> morph_weights;
  /// Blended, masked or transmissive: in baked visibility it hides nothing.
  bool see_through = false;
  /// Its picture depends on the order of its triangles: see BakeOptions::keep_order.
  bool blended = false;
};

/// In baked visibility, only what is still hides anything or is dropped.
enum class Motion : std::uint8_t {
  still,
  animated,  ///< An animation moves it or a parent. BakeOptions::rest_pose makes it still.
  movable,   ///< The program may move, hide or show it.
};

/// One placement of one mesh.
struct ModelInstance {
  std::string name;
  std::uint32_t mesh = 0;     ///< Index into Model::meshes.
  Matrix4 world_from_object;  ///< Affine.
  Motion motion = Motion::still;
};

/// What import_model() reads, and bake_model() bakes.
struct Model {
  std::vector<ModelMesh> meshes;
  std::vector<ModelInstance> instances;
};

}  // namespace backcull
