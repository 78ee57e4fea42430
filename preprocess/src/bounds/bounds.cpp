#include "bounds/bounds.hpp"

#include "support/parallel.hpp"

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

namespace backcull {
namespace {

/// Scales the normals onto the plane of the cube face that they lie around, extended past its edges
/// if need be. Normals too far apart for that stay on the cube.
void flatten_normals(Surface& surface, std::span<const std::uint32_t> triangles) {
  Extent box;
  for (const std::uint32_t t : triangles) {
    if (surface.normals[t] != glm::vec3(0)) box.add(surface.normals[t]);
  }
  if (box.empty()) return;
  const glm::vec3 nearest = glm::max(box.low, -box.high);  // To zero, along each axis.
  const int axis = nearest.x > std::max(nearest.y, nearest.z) ? 0 : nearest.y > nearest.z ? 1 : 2;
  const bool flatten = nearest[axis] > 0.5F;
  for (const std::uint32_t t : triangles) {
    glm::vec3& normal = surface.normals[t];
    if (normal == glm::vec3(0)) continue;
    const float scale =
        layout::max_interval * (flatten ? nearest[axis] / std::abs(normal[axis]) : 1);
    normal *= scale;
    if (!surface.doubts.empty()) surface.doubts[t] *= scale;
  }
}

}  // namespace

PlaneBox fit_planes(const Surface& surface, std::span<const std::uint32_t> triangles,
                    const glm::vec3& origin) {
  PlaneBox planes;
  for (const std::uint32_t t : triangles) {
    const glm::vec3& normal = surface.normals[t];
    if (normal == glm::vec3(0)) continue;
    const glm::dvec3 towards = glm::dvec3(origin) - glm::dvec3(surface.corner(t, 0));
    const glm::vec4 plane(normal, glm::dot(glm::dvec3(normal), towards));
    if (surface.doubts.empty()) {
      planes.add(plane);
      continue;
    }
    // The offset changes as the plane turns about its corner, and as that corner moves.
    const glm::vec3& turn = surface.doubts[t];
    const glm::vec4 doubt(turn,
                          glm::dot(turn, glm::vec3(glm::abs(towards))) +
                              glm::dot(glm::abs(normal) + turn, glm::vec3(surface.tolerance)));
    planes.add({plane - doubt, plane + doubt});
  }
  return planes;
}

PlaneBox move_origin(const Bounds& bounds, const glm::vec3& origin) {
  PlaneBox planes = bounds.planes;
  if (planes.empty()) return planes;
  double low = planes.low.w;
  double high = planes.high.w;
  for (int k = 0; k < 3; ++k) {
    const double shift = double{origin[k]} - bounds.origin[k];
    low += std::min(shift * planes.low[k], shift * planes.high[k]);
    high += std::max(shift * planes.low[k], shift * planes.high[k]);
  }
  planes.low.w = static_cast<float>(low);
  planes.high.w = static_cast<float>(high);
  return planes;
}

std::vector<Bounds> bound_clusters(Surface& surface, const Partition& partition) {
  std::vector<Bounds> bounds(partition.cluster_count());
  for_each_index(
      bounds.size(), cluster_grain(bounds.size(), partition.triangles.size()), [&](std::size_t c) {
        const std::span<const std::uint32_t> triangles = partition.cluster(c);
        flatten_normals(surface, triangles);
        const Extent extent = extent_of(surface, triangles);
        bounds[c] = {extent, extent.centre(), fit_planes(surface, triangles, extent.centre())};
      });
  return bounds;
}

// Moving the origin by x changes a plane's offset by n·x. The chance of culling is lost to the
// spread of the offsets within each cluster, so take the x that gives the least squares of that
// spread. A pull towards the centre settles the directions that make no difference to it.
glm::vec3 choose_origin(const Surface& surface, const Partition& partition, std::uint32_t first,
                        std::uint32_t end, const Extent& extent) {
  const glm::vec3 centre = extent.centre();
  glm::dmat3 spread(0);
  glm::dvec3 pull(0);
  for (std::uint32_t c = first; c < end; ++c) {
    glm::dvec3 normal_sum(0);
    double offset_sum = 0;
    double count = 0;
    for (const std::uint32_t t : partition.cluster(c)) {
      if (surface.normals[t] == glm::vec3(0)) continue;
      const glm::dvec3 normal(surface.normals[t]);
      const double offset = glm::dot(surface.normals[t], surface.corner(t, 0) - centre);
      spread += glm::outerProduct(normal, normal);
      pull += normal * offset;
      normal_sum += normal;
      offset_sum += offset;
      ++count;
    }
    if (count == 0) continue;
    spread -= glm::outerProduct(normal_sum, normal_sum / count);
    pull -= normal_sum * (offset_sum / count);
  }
  const double stiffness = 0.05 * (spread[0][0] + spread[1][1] + spread[2][2]) + 1e-6;
  const glm::vec3 shift(glm::inverse(spread + glm::dmat3(stiffness)) * pull);
  return glm::clamp(centre + shift, -layout::max_origin, layout::max_origin);
}

}  // namespace backcull
