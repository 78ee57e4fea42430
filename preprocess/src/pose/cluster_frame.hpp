// A cluster's triangles as a height field over axes of its own.
#pragma once

#include "layout/cull_layout.hpp"
#include "pose/rig.hpp"

#include <glm/glm.hpp>

#include <array>

namespace backcull {

/// The nearest number that the top 16 bits of a float can hold.
double to_half_float(double value);

struct FramedTriangle {
  std::array<std::uint32_t, 3> vertices;
  std::array<glm::dvec3, 3> points;  ///< In mesh space, from the cluster's centre.
  glm::dvec2 slope;                  ///< Of its height, along x and along y.
  std::array<glm::dvec2, 2> rates;   ///< Of the barycentric coordinates of corners 1 and 2.

  /// The change, along x or y, of what has these values at the corners and is linear between them.
  template <class Value>
  Value change(int axis, const std::array<Value, 3>& values) const {
    return rates[0][axis] * (values[1] - values[0]) + rates[1][axis] * (values[2] - values[0]);
  }
  /// The most that it can be, if each value is no larger than its size.
  glm::dvec2 largest_change(const std::array<double, 3>& sizes) const {
    return glm::abs(rates[0] + rates[1]) * sizes[0] + glm::abs(rates[0]) * sizes[1] +
           glm::abs(rates[1]) * sizes[2];
  }
};

struct FramedVertex {
  std::uint32_t vertex;
  glm::dvec3 point;  ///< In mesh space, from the centre.
  glm::dvec3 along;  ///< The same in terms of the axes.
};

struct ClusterFrame {
  glm::dvec3 centre;  ///< Floats.
  /// The columns x, y = z × x and z, of which x and z are half floats. So they are not quite
  /// orthonormal.
  glm::dmat3 axes;
  std::vector<FramedVertex> vertices;
  /// False if some triangle does not face up z, or has no area now but may in a pose.
  bool has_facing;
  std::vector<FramedTriangle> triangles;  ///< Those with area; none unless `has_facing`.
};

/// Chooses the axes for which the slopes vary least. Of `mesh` it reads the winding, the sides and
/// the tolerance.
ClusterFrame frame_cluster(const Rig& rig, const Mesh& mesh, const layout::CullHeader& space,
                           std::span<const std::uint32_t> triangles);

}  // namespace backcull
