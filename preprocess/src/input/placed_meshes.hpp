// A model's meshes as the bake meets them: with their flags settled, in their scene.
#pragma once

#include "input/viewpoints.hpp"

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>

#include <memory>

namespace backcull {

struct PlacedMesh {
  const ModelMesh* source;  ///< The model's, or `posed`.
  std::unique_ptr<const ModelMesh> posed;
  Mesh mesh;  ///< The names, the flags, the box and the count of triangles.
  std::vector<Matrix4> world_from_object;
  std::vector<EyeSet> seen_from;  ///< For Surface::seen_from.
};

std::vector<PlacedMesh> place_meshes(const Model& model, const BakeOptions& options);

/// In world space.
Box scene_box(std::span<const PlacedMesh> meshes);
/// The same without meshes that the model does not place, unless it places none.
Box scene_box(std::span<const PlacedMesh> meshes, std::span<const ModelInstance> instances);

}  // namespace backcull
