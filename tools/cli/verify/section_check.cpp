#include "verify/section_check.hpp"

#include "failure.hpp"
#include "layout/cull_layout.hpp"
#include "maths/face_normal.hpp"
#include "maths/glm_bridge.hpp"
#include "measure/records.hpp"
#include "mesh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace backcull::tools {
namespace {

bool box_holds(const Box& box, const Mesh& mesh, std::span<const std::uint32_t> indices) {
  return std::all_of(indices.begin(), indices.end(), [&](std::size_t vertex) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double value = mesh.positions[3 * vertex + axis];
      if (!(value >= box.low[axis] && value <= box.high[axis])) return false;
    }
    return true;
  });
}

bool meshlet_matches(const Meshlet& meshlet, const Mesh& mesh,
                     std::span<const std::uint32_t> indices) {
  if (3 * std::size_t{meshlet.triangle_count} != indices.size()) return false;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const std::size_t local = mesh.meshlet_triangles[meshlet.triangle_offset + i];
    if (mesh.meshlet_vertices[meshlet.vertex_offset + local] != indices[i]) return false;
  }
  return true;
}

/// Whether some positive multiple of `plane` lies between `low` and `high`. Any eye that the box of
/// planes rejects is then behind that one.
bool box_holds_plane(const glm::dvec4& low, const glm::dvec4& high, const glm::dvec4& plane) {
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  for (int k = 0; k < 4; ++k) {
    if (plane[k] == 0) {
      if (low[k] > 0 || high[k] < 0) return false;
      continue;
    }
    least = std::max(least, (plane[k] > 0 ? low[k] : high[k]) / plane[k]);
    most = std::min(most, (plane[k] > 0 ? high[k] : low[k]) / plane[k]);
  }
  return least <= most && most > 0;
}

/// Whether a shader's record bounds its triangles' corners and planes, and so is safe in any view.
bool record_holds(const GpuCluster& record, const Mesh& mesh) {
  // The baker's rounding, which the shader's margins allow for.
  constexpr double slack = 0x1p-21;
  const glm::dvec4 plane_slack(slack, slack, slack, layout::float_margin);
  const RecordBounds bounds = unpack_record(record);
  const layout::CullHeader& space = layout::cull_header(mesh);
  const auto [first, count] = bounds.range;
  for (std::size_t t = first; t < std::size_t{first} + count; ++t) {
    glm::dvec3 point;
    for (std::size_t k = 0; k < 3; ++k) {
      point = (glm::dvec3(glm::make_vec3(corner_of(mesh, 3 * t + k))) - to_glm(space.centre)) /
              space.scale;
      if (glm::clamp(point, bounds.box_low - slack, bounds.box_high + slack) != point) return false;
    }
    const glm::dvec3 normal = (mesh.winding == Winding::ccw ? 1.0 : -1.0) *
                              to_glm(face_normal(corner_of(mesh, 3 * t), corner_of(mesh, 3 * t + 1),
                                                 corner_of(mesh, 3 * t + 2)));
    if (!has_facing(mesh) || normal == glm::dvec3(0)) continue;
    const glm::dvec4 plane(normal, glm::dot(normal, bounds.origin - point));
    if (!box_holds_plane(bounds.low - plane_slack, bounds.high + plane_slack, plane)) return false;
  }
  return true;
}

}  // namespace

void check_sections(const Mesh& mesh) {
  if (mesh.indices.empty()) return;
  const std::vector<Cluster> clusters = value_or_throw(list_clusters(mesh));
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    const Range& range = clusters[i].range;
    const auto indices = mesh.indices.subspan(3 * std::size_t{range.first_triangle},
                                              3 * std::size_t{range.triangle_count});
    const auto require = [&](bool holds, std::string_view fault) {
      if (holds) return;
      throw std::runtime_error(fmt::format("mesh \"{}\", cluster {}: {}", mesh.name, i, fault));
    };
    require(box_holds(mesh.box, mesh, indices), "a vertex is outside the mesh's box");
    require(box_holds(clusters[i].box, mesh, indices), "a vertex is outside the cluster's box");
    require(mesh.meshlets.empty() || meshlet_matches(mesh.meshlets[i], mesh, indices),
            "the meshlet's triangles differ from the index buffer's");
    if (mesh.meshlet_runs.empty()) continue;
    require(record_holds(mesh.gpu_clusters[i], mesh),
            "the meshlet's record does not bound its triangles");
    for (const GpuCluster& run :
         mesh.meshlet_runs.subspan(Meshlet::max_runs * i, Meshlet::max_runs)) {
      require(record_holds(run, mesh), "a run's record does not bound its triangles");
    }
  }
}

}  // namespace backcull::tools
