// Small baked files that between them have every section and every kind of node.
#pragma once

#include "support/baking.hpp"
#include "support/made_up_pvs.hpp"
#include "support/matrices.hpp"
#include "support/poses/rigs.hpp"
#include "support/shapes.hpp"

namespace backcull::test {

/// Each attribute of a vertex follows from its position, so it can be checked in any order.
inline ModelMesh dressed(ModelMesh mesh) {
  mesh.name = "caf\xC3\xA9";
  mesh.material = "paint";
  mesh.attributes = {{Semantic::normal, 0, 3, mesh.positions}, {Semantic::uv, 5, 2}};
  mesh.skin = {.influences = 1, .joints = {{"hip", {}}, {"knee", translation({0, -2, 0})}}};
  for (std::size_t i = 0; i < mesh.positions.size(); i += 3) {
    const float x = mesh.positions[i];
    mesh.attributes[1].values.insert(mesh.attributes[1].values.end(), {x, 2 * x});
    mesh.skin.joint_indices.push_back(x > 0);
    mesh.skin.weights.push_back(x * x);
  }
  return mesh;
}

inline Model full_model() {
  Model model{{dressed(sphere(2)), grid(1), grid(1)},
              {{"first", 0, {}},
               {"mirrored", 0, product(translation({3, 0, 0}), scaling({-1, 1, 1}))},
               {"", 1, {}},
               {"flag", 2, {}}}};
  model.meshes[1].double_sided = true;
  model.meshes[2].deforming = true;
  return model;
}

inline Baked full_sample() {
  return bake(full_model(), {.winding = Winding::cw,
                             .max_vertices = 8,
                             .max_triangles = 4,
                             .mask_grid = 5,
                             .meshlets = true,
                             .gpu_clusters = true,
                             .properties = {{"author", "a test"}}});
}

/// Small, so that much of it is the section of baked visibility.
inline Baked pvs_sample() {
  return bake(full_model(),
              {.max_triangles = 1, .mask_grid = 0, .geometry = false, .pvs = made_up_pvs()});
}

/// Mostly meshlets and their runs.
inline Baked runs_sample() {
  return bake(sphere(2),
              {.preset = Preset::meshlets, .max_triangles = 7, .mask_grid = 0, .geometry = false});
}

/// Mostly pose data, with batches of both kinds.
inline Baked pose_sample() {
  return bake(with_targets(with_skin(sphere(3), 3, 1), 2),
              {.max_triangles = 1, .mask_grid = 0, .geometry = false});
}

/// More clusters than one group holds, and nothing but cull data and masks.
inline Baked deep_sample() {
  return bake(sphere(13), {.max_triangles = 1, .geometry = false});
}

}  // namespace backcull::test
