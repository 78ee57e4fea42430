// Everything that a file holds for one mesh, and the stage that writes it.
#pragma once

#include "input/surface.hpp"
#include "sections/gpu_clusters.hpp"
#include "sections/meshlet_arrays.hpp"

#include <backcull/asset.hpp>
#include <backcull/model.hpp>

namespace backcull {

struct BakedClusters {
  Partition ordered;  ///< The input's triangles in drawing order.
  std::vector<std::byte> cull_data;
  double expected_draws = 0;  ///< Per view and over all instances, from the held-out eyes.
  bool plain_order = false;
};

/// What was not asked for stays empty.
struct MeshSections {
  Mesh description;  ///< The names, the flags, the box and the counts, with no arrays.
  BakedClusters clusters;
  std::vector<std::byte> pose_data;
  std::vector<std::uint16_t> masks;
  MeshletArrays meshlets;
  GpuRecords records;
  ModelMesh geometry;

  /// The description, pointing into the arrays. It lacks the attributes and the skin's joints.
  Mesh mesh() const;
};

/// The bytes of the .bcull file. `visibility` may be empty.
std::vector<std::byte> write_sections(
    std::span<const MeshSections> sections, std::span<const ModelInstance> instances,
    std::span<const std::pair<std::string, std::string>> properties,
    std::span<const std::byte> visibility);

}  // namespace backcull
