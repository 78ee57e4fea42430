// A mesh's triangles in mesh space: what every baking stage reads.
#pragma once

#include "input/viewpoints.hpp"
#include "layout/cull_layout.hpp"
#include "support/parallel.hpp"

#include <glm/vec3.hpp>

#include <array>
#include <span>
#include <vector>

namespace backcull {

class PoseSteering;

struct Surface {
  layout::CullHeader space{};
  std::span<const std::uint32_t> indices;
  UnsetVector<glm::vec3> points;
  /// Towards each triangle's front, with ±1 as the largest component. Zero for a triangle without
  /// area, and for all of them unless `has_facing`.
  UnsetVector<glm::vec3> normals;
  std::uint32_t vertex_count = 0;  ///< Of the points, those that a triangle uses.
  bool has_facing = true;
  /// How far each coordinate may move after the bake.
  float tolerance = 0;
  /// How far that can change each component of each normal; empty without a tolerance. It is the
  /// sum of a component's magnitude and its doubt that then reaches 1.
  UnsetVector<glm::vec3> doubts;
  /// The steering eyes that baked visibility keeps each triangle for; empty without it.
  std::span<const EyeSet> seen_from;
  /// Null unless the mesh is culled by facing in its poses. `normals` are then those at rest.
  const PoseSteering* poses = nullptr;

  std::uint32_t triangle_count() const { return static_cast<std::uint32_t>(normals.size()); }
  std::uint32_t vertex(std::size_t triangle, std::size_t k) const {
    return indices[3 * triangle + k];
  }
  const glm::vec3& corner(std::size_t triangle, std::size_t k) const {
    return points[vertex(triangle, k)];
  }
};

/// The triangles in each of a meshlet's consecutive runs. Those that it lacks come last, as zeros.
using RunSizes = std::array<std::uint16_t, Meshlet::max_runs>;

/// Triangles in clusters: cluster c is triangles[starts[c]] up to triangles[starts[c + 1]].
struct Partition {
  std::vector<std::uint32_t> triangles;
  std::vector<std::uint32_t> starts{0};
  std::vector<RunSizes> runs;  ///< For each cluster of the meshlet preset; or else empty.

  std::uint32_t cluster_count() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  std::span<const std::uint32_t> cluster(std::size_t c) const {
    return std::span(triangles).subspan(starts[c], starts[c + 1] - starts[c]);
  }
  /// A cluster that has not been divided is one run.
  RunSizes runs_of(std::size_t c) const {
    return runs.empty() ? RunSizes{static_cast<std::uint16_t>(cluster(c).size())} : runs[c];
  }
  /// Makes a cluster of the triangles added since the last one.
  void close_cluster() { starts.push_back(static_cast<std::uint32_t>(triangles.size())); }
};

Partition concatenate(std::span<const Partition> parts);

/// Some of a surface's triangles, with their vertices numbered from zero in order of first use.
struct NumberedCorners {
  std::vector<std::uint32_t> corners;  ///< Three for each triangle.
  std::uint32_t vertex_count = 0;

  std::array<std::uint32_t, 3> triangle(std::size_t t) const {
    return {corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]};
  }
};

NumberedCorners number_corners(const Surface& surface, std::span<const std::uint32_t> triangles);

/// The box of the vertices that `indices` names. `positions` are packed xyz.
Box box_of(std::span<const float> positions, std::span<const std::uint32_t> indices);

/// Of `mesh` it reads the box, the winding, the flags and the tolerance. `indices` must outlive the
/// surface.
Surface make_surface(const Mesh& mesh, std::span<const float> positions,
                     std::span<const std::uint32_t> indices);

}  // namespace backcull
