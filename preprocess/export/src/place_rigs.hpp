// A baked primitive has one set of pose bounds, while each node has its own skin and default
// weights. An asset keeps those with the mesh, so it needs a mesh for each way of showing one.
#pragma once

#include <backcull/asset.hpp>

#include <cstddef>
#include <deque>
#include <span>
#include <vector>

#include "primitives/stored_model.hpp"

namespace backcull::exporting {

/// Holds what the meshes that it makes point to.
class RigPlacer {
 public:
  explicit RigPlacer(GltfFile& file) : file_(file) {}

  /// Gives each instance whose mesh has pose bounds a mesh with its node's rig. `meshes` and
  /// `instances` start as those of `stored`.
  void place(const StoredModel& stored, std::vector<Mesh>& meshes, std::span<Instance> instances);

 private:
  Mesh rigged(Mesh mesh, const Rig& rig, std::span<const ModelJoint> joints);

  GltfFile& file_;
  std::deque<std::vector<ModelJoint>> skins_;
  std::deque<std::vector<Joint>> joints_;
  std::deque<std::vector<std::byte>> pose_data_;
};

}  // namespace backcull::exporting
