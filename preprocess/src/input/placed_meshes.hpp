// A model's meshes as the bake meets them: with their flags settled, in their scene.
#pragma once

#include "input/viewpoints.hpp"
#include "pose/rig.hpp"

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>

#include <memory>

namespace backcull {

struct PlacedMesh {
  const ModelMesh* source;  ///< The model's, or `posed`.
  std::unique_ptr<const ModelMesh> posed;
  Mesh mesh;  ///< The names, the flags, the box and the count of triangles.
  std::vector<Matrix4> world_from_object;  ///< The identity, if the model does not place it.
  /// The model places other meshes, but not this one. It is steered as a scene of its own.
  bool apart = false;
  std::vector<EyeSet> seen_from;   ///< For Surface::seen_from.
  std::unique_ptr<const Rig> rig;  ///< Null unless it deforms in a way that can be bounded.
};

std::vector<PlacedMesh> place_meshes(const Model& model, const BakeOptions& options);

/// In world space, and without the meshes that are apart.
Box scene_box(std::span<const PlacedMesh> meshes);

}  // namespace backcull
