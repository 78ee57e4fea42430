// What a reader returns, and the stages that turn it into a Model.
#pragma once

#include <backcull/model.hpp>

#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "context.hpp"
#include "mesh/clarity.hpp"

namespace backcull::importing {

/// A mesh as its file has it. `positions` stays empty until round_positions() fills it.
struct SourceMesh : ModelMesh {
  std::vector<double> coordinates;  ///< Three per vertex.
  /// How many of `indices` each face has. Empty if all faces are triangles.
  std::vector<std::uint32_t> face_sizes;

  Vector3 point(std::size_t vertex) const {
    return {coordinates[3 * vertex], coordinates[3 * vertex + 1], coordinates[3 * vertex + 2]};
  }
};

struct SourceModel {
  /// A reader places each mesh that has faces at least once.
  std::vector<SourceMesh> meshes;
  std::vector<ModelInstance> instances;
  /// The reader had to round coordinates to float, so rebasing cannot bring digits back.
  bool rounded = false;
  /// Whether an alpha below one in the vertices' colours makes a mesh see-through.
  bool alpha_is_opacity = true;

  /// Adds a mesh with one instance at the origin, for formats that have no nodes.
  void add_placed(SourceMesh mesh) {
    instances.push_back({mesh.name, static_cast<std::uint32_t>(meshes.size()), {}});
    meshes.push_back(std::move(mesh));
  }
};

/// Infinite for what float cannot hold. Adding zero turns −0 into 0, so that the two join.
inline float to_float(double value) {
  const bool fits = std::abs(value) <= std::numeric_limits<float>::max();
  return fits ? static_cast<float>(value) + 0.0F : HUGE_VALF;
}

/// The `width` values of each of the `chosen` vertices, in that order.
template <class T>
std::vector<T> gather(const std::vector<T>& values, std::size_t width,
                      std::span<const std::uint32_t> chosen) {
  std::vector<T> gathered(chosen.size() * width);
  T* out = gathered.data();
  for (const std::size_t vertex : chosen) {
    for (std::size_t k = 0; k < width; ++k) *out++ = values[vertex * width + k];
  }
  return gathered;
}

/// Runs every stage below. Meshes with no triangles go.
Model finish_model(SourceModel source, ImportContext& context);

/// Refuses an index that is out of range, or whose vertex is not finite.
void check_corners(const SourceMesh& mesh);

/// Splits each face of n corners into n − 2 triangles of its winding, and counts points and lines
/// as skipped. Returns the number of polygons that cross themselves.
std::size_t triangulate(SourceMesh& mesh, ImportContext& context);

/// Fills `positions`. Where float would lose detail, an origin moves into the instances'
/// transforms.
void round_positions(SourceModel& source, ImportContext& context);

/// Makes one of vertices that are equal in every attribute, and drops the unused. Returns the
/// former number of each vertex that is left.
std::vector<std::uint32_t> join_vertices(ModelMesh& mesh);

}  // namespace backcull::importing
