#include "pose/cluster_frame.hpp"

#include "maths/face_normal.hpp"
#include "maths/glm_bridge.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace backcull {
namespace {

/// A cluster with a triangle that leans further than this from its z would never be culled.
constexpr double steepest_slope = 16;

struct FacingTriangle {
  std::array<std::uint32_t, 3> vertices;  ///< Anticlockwise from the front.
  glm::dvec3 normal;                      ///< Twice its area long, in object space.
};

bool never_has_area(const Rig& rig, const Mesh& mesh, const std::array<std::uint32_t, 3>& corners) {
  const bool exact = mesh.position_tolerance == 0;
  int alike = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const std::uint32_t a = corners[k];
    const std::uint32_t b = corners[(k + 1) % 3];
    if (a == b) return true;
    if (!exact || !rig.move_alike(a, b)) continue;
    if (rig.position(a) == rig.position(b)) return true;
    ++alike;
  }
  return alike == 3;
}

/// Returns false if one without area may gain some.
bool find_facing(const Rig& rig, const Mesh& mesh, std::span<const std::uint32_t> triangles,
                 std::vector<FacingTriangle>& found) {
  for (const std::size_t t : triangles) {
    const std::uint32_t* indices = &rig.mesh.indices[3 * t];
    std::array corners{indices[0], indices[1], indices[2]};
    if (mesh.winding == Winding::cw) std::swap(corners[1], corners[2]);
    const auto at = [&](std::size_t k) { return &rig.mesh.positions[3 * std::size_t{corners[k]}]; };
    const glm::dvec3 normal = to_glm(face_normal(at(0), at(1), at(2)));
    if (normal != glm::dvec3(0)) {
      found.push_back({corners, normal});
    } else if (!never_has_area(rig, mesh, corners)) {
      return false;
    }
  }
  return true;
}

glm::dmat3 axes_about(const glm::dvec3& z, glm::dvec3 x) {
  x = glm::normalize(x - z * glm::dot(x, z));
  return {x, glm::cross(z, x), z};
}

/// Turns the axes about z until the box of the slopes has the shortest sides, and then tilts z to
/// the middle of that box. Unchanged if a triangle faces down.
glm::dmat3 improved_axes(const glm::dmat3& axes, std::span<const glm::dvec3> normals) {
  constexpr int turns = 12;
  constexpr glm::dvec2 step(0.9914448613738104, 0.13052619222005157);  // A twelfth of 90°.
  constexpr double far = std::numeric_limits<double>::infinity();
  std::vector<glm::dvec2> leans;
  for (const glm::dvec3& normal : normals) {
    const glm::dvec3 local = normal * axes;
    if (!(local.z > 0.01)) return axes;
    leans.push_back(glm::dvec2(local) / local.z);
  }
  glm::dmat3 best = axes;
  double least = far;
  glm::dvec2 x(1, 0);
  for (int i = 0; i < turns; ++i, x = {x.x * step.x - x.y * step.y, x.x * step.y + x.y * step.x}) {
    const glm::dmat2 turn(x.x, x.y, -x.y, x.x);
    glm::dvec2 low(far);
    glm::dvec2 high(-far);
    for (const glm::dvec2& lean : leans) {
      low = glm::min(low, lean * turn);
      high = glm::max(high, lean * turn);
    }
    const double sides = high.x - low.x + high.y - low.y;
    if (!(sides < least)) continue;
    least = sides;
    // The middle in angle, which for steep slopes is not the middle in slope.
    const glm::dvec2 low_part = glm::inversesqrt(1.0 + low * low);
    const glm::dvec2 high_part = glm::inversesqrt(1.0 + high * high);
    const glm::dvec2 middle = (low * low_part + high * high_part) / (low_part + high_part);
    best = axes_about(glm::normalize(axes * glm::dvec3(turn * middle, 1)), axes * glm::dvec3(x, 0));
  }
  return best;
}

glm::dmat3 choose_axes(std::span<const FacingTriangle> triangles) {
  std::vector<glm::dvec3> normals;
  glm::dvec3 low(1);
  glm::dvec3 high(-1);
  for (const FacingTriangle& triangle : triangles) {
    normals.push_back(glm::normalize(triangle.normal));
    low = glm::min(low, normals.back());
    high = glm::max(high, normals.back());
  }
  if (!(glm::length(low + high) > 0.01)) return glm::dmat3(1);
  const glm::dvec3 z = glm::normalize(low + high);
  glm::dmat3 axes = axes_about(z, std::abs(z.x) < 0.5 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0));
  axes = improved_axes(improved_axes(axes, normals), normals);
  for (int k = 0; k < 3; ++k) {
    axes[0][k] = to_half_float(axes[0][k]);
    axes[2][k] = to_half_float(axes[2][k]);
  }
  axes[1] = glm::cross(axes[2], axes[0]);
  return axes;
}

void place_vertices(const Rig& rig, const layout::CullHeader& space,
                    std::span<const std::uint32_t> triangles, ClusterFrame& frame) {
  std::vector<std::uint32_t> vertices;
  for (const std::size_t t : triangles) {
    for (std::size_t k = 0; k < 3; ++k) vertices.push_back(rig.mesh.indices[3 * t + k]);
  }
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());

  const glm::dmat3 inverse = glm::inverse(frame.axes);
  glm::dvec3 low(std::numeric_limits<double>::infinity());
  glm::dvec3 high = -low;
  for (const std::uint32_t vertex : vertices) {
    const glm::dvec3 point = (rig.position(vertex) - to_glm(space.centre)) / space.scale;
    frame.vertices.push_back({vertex, point});
    low = glm::min(low, inverse * point);
    high = glm::max(high, inverse * point);
  }
  frame.centre = glm::round(frame.axes * (low + high) * 0x1p19) * 0x1p-20;
  for (FramedVertex& vertex : frame.vertices) {
    vertex.point -= frame.centre;
    vertex.along = inverse * vertex.point;
  }
}

/// Returns false if one is too steep.
bool place_triangles(const Rig& rig, const layout::CullHeader& space,
                     std::span<const FacingTriangle> triangles, ClusterFrame& frame) {
  const glm::dmat3 inverse = glm::inverse(frame.axes) / space.scale;
  const double unit = 1 / (glm::determinant(frame.axes) * space.scale * space.scale);
  for (const auto& [vertices, normal] : triangles) {
    // This is the cross product of the edges below, without its loss of digits on a sliver.
    const glm::dvec3 up = normal * frame.axes * unit;
    if (!(std::abs(up.x) + std::abs(up.y) < steepest_slope * up.z)) return false;
    FramedTriangle triangle{.vertices = vertices, .slope = -glm::dvec2(up) / up.z};
    for (std::size_t k = 0; k < 3; ++k) {
      triangle.points[k] =
          std::ranges::lower_bound(frame.vertices, vertices[k], {}, &FramedVertex::vertex)->point;
    }
    const glm::dvec3 first = rig.position(vertices[0]);
    const glm::dvec3 a = inverse * (rig.position(vertices[1]) - first);
    const glm::dvec3 b = inverse * (rig.position(vertices[2]) - first);
    triangle.rates = {glm::dvec2(b.y, -b.x) / up.z, glm::dvec2(-a.y, a.x) / up.z};
    frame.triangles.push_back(triangle);
  }
  return true;
}

}  // namespace

double to_half_float(double value) {
  if (!(std::abs(value) > 0x1p-60)) return 0;
  const auto bits =
      std::bit_cast<std::uint32_t>(static_cast<float>(std::clamp(value, -0x1p60, 0x1p60)));
  return std::bit_cast<float>((bits + 0x8000) & 0xFFFF0000);
}

ClusterFrame frame_cluster(const Rig& rig, const Mesh& mesh, const layout::CullHeader& space,
                           std::span<const std::uint32_t> triangles) {
  ClusterFrame frame;
  std::vector<FacingTriangle> facing;
  frame.has_facing = find_facing(rig, mesh, triangles, facing) && !mesh.double_sided;
  frame.axes = choose_axes(facing);
  place_vertices(rig, space, triangles, frame);
  frame.has_facing = frame.has_facing && place_triangles(rig, space, facing, frame);
  if (!frame.has_facing) frame.triangles.clear();
  return frame;
}

}  // namespace backcull
