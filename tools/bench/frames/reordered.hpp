// The meshes that a frame without backcull would draw.
#pragma once

#include "harness/peer.hpp"

#include <backcull/asset.hpp>

#include <meshoptimizer.h>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace backcull::tools {

/// The asset's meshes with other index buffers, each with its vertices in the order of first use.
class Reordered {
 public:
  void add(Mesh mesh, std::vector<float> positions, std::vector<std::uint32_t> indices) {
    meshopt_optimizeVertexFetch(positions.data(), indices.data(), indices.size(), positions.data(),
                                positions.size() / 3, 3 * sizeof(float));
    // Moving a vector leaves its elements where they are.
    mesh.positions = positions;
    mesh.indices = indices;
    meshes_.push_back(mesh);
    arrays_.push_back({std::move(positions), std::move(indices)});
  }

  std::span<const Mesh> meshes() const { return meshes_; }

 private:
  std::vector<Mesh> meshes_;
  std::vector<WeldedMesh> arrays_;
};

inline Reordered in_cache_order(const Asset& asset) {
  Reordered result;
  for (const Mesh& mesh : asset.meshes()) {
    std::vector<std::uint32_t> indices(mesh.indices.size());
    meshopt_optimizeVertexCache(indices.data(), mesh.indices.data(), indices.size(),
                                mesh.vertex_count);
    result.add(mesh, {mesh.positions.begin(), mesh.positions.end()}, std::move(indices));
  }
  return result;
}

}  // namespace backcull::tools
