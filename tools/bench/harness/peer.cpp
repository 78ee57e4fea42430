#include "harness/peer.hpp"

#include "maths/glm_bridge.hpp"
#include "maths/whole_numbers.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <optional>

namespace backcull::tools {
namespace {

constexpr std::size_t position_size = 3 * sizeof(float);

struct Meshlets {
  std::vector<meshopt_Meshlet> meshlets;
  std::vector<unsigned> vertices;
  std::vector<unsigned char> triangles;
  std::vector<meshopt_Bounds> bounds;
};

Meshlets build_meshlets(const WeldedMesh& mesh, const PeerSettings& settings) {
  const auto [max_vertices, max_triangles, cone_weight, welded] = settings;
  const std::size_t vertex_count = mesh.positions.size() / 3;
  const std::size_t most =
      meshopt_buildMeshletsBound(mesh.indices.size(), max_vertices, max_triangles);
  Meshlets built{std::vector<meshopt_Meshlet>(most), std::vector<unsigned>(most * max_vertices),
                 std::vector<unsigned char>(most * max_triangles * 3)};
  built.meshlets.resize(
      meshopt_buildMeshlets(built.meshlets.data(), built.vertices.data(), built.triangles.data(),
                            mesh.indices.data(), mesh.indices.size(), mesh.positions.data(),
                            vertex_count, position_size, max_vertices, max_triangles, cone_weight));
  built.bounds.reserve(built.meshlets.size());
  for (const meshopt_Meshlet& meshlet : built.meshlets) {
    built.bounds.push_back(meshopt_computeMeshletBounds(
        &built.vertices[meshlet.vertex_offset], &built.triangles[meshlet.triangle_offset],
        meshlet.triangle_count, mesh.positions.data(), vertex_count, position_size));
  }
  return built;
}

void add_columns(PeerMesh& mesh) {
  const std::size_t stride = round_up(mesh.cones.size(), 16);
  mesh.columns.resize(11 * stride);
  mesh.starts.resize(stride);
  for (std::size_t i = 0; i < mesh.cones.size(); ++i) {
    const auto& [centre, radius, apex, axis, cutoff, range] = mesh.cones[i];
    const std::array fields{centre[0], centre[1], centre[2], radius,  apex[0], apex[1],
                            apex[2],   axis[0],   axis[1],   axis[2], cutoff};
    for (std::size_t f = 0; f < fields.size(); ++f) mesh.columns[f * stride + i] = fields[f];
    mesh.starts[i] = range.first_triangle;
  }
}

bool is_culled(const Cone& cone, const Peer::LocalView& view) {
  for (std::size_t p = 0; p < view.plane_count; ++p) {
    const auto& [a, b, c, d] = view.planes[p];
    if (a * cone.centre[0] + b * cone.centre[1] + c * cone.centre[2] + d < -cone.radius) {
      return true;
    }
  }
  const glm::vec3 ray = glm::make_vec3(cone.apex.data()) - glm::make_vec3(view.eye.data());
  return glm::dot(ray, glm::make_vec3(cone.axis.data())) > cone.cutoff * glm::length(ray);
}

}  // namespace

WeldedMesh weld(const Mesh& mesh) {
  std::vector<unsigned> remap(mesh.vertex_count);
  const std::size_t count =
      meshopt_generateVertexRemap(remap.data(), mesh.indices.data(), mesh.indices.size(),
                                  mesh.positions.data(), mesh.vertex_count, position_size);
  WeldedMesh welded{std::vector<float>(3 * count), std::vector<std::uint32_t>(mesh.indices.size())};
  meshopt_remapVertexBuffer(welded.positions.data(), mesh.positions.data(), mesh.vertex_count,
                            position_size, remap.data());
  meshopt_remapIndexBuffer(welded.indices.data(), mesh.indices.data(), mesh.indices.size(),
                           remap.data());
  return welded;
}

WeldedMesh unwelded(const Mesh& mesh) {
  return {{mesh.positions.begin(), mesh.positions.end()},
          {mesh.indices.begin(), mesh.indices.end()}};
}

std::size_t time_peer_bake(const WeldedMesh& mesh, const PeerSettings& settings) {
  return build_meshlets(mesh, settings).bounds.size();
}

PeerMesh build_peer_mesh(const WeldedMesh& mesh, const PeerSettings& settings) {
  const Meshlets built = build_meshlets(mesh, settings);
  PeerMesh result{.positions = mesh.positions};
  for (std::size_t i = 0; i < built.meshlets.size(); ++i) {
    const meshopt_Meshlet& meshlet = built.meshlets[i];
    const meshopt_Bounds& bounds = built.bounds[i];
    const Range range{static_cast<std::uint32_t>(result.indices.size() / 3),
                      meshlet.triangle_count};
    result.cones.push_back({std::to_array(bounds.center), bounds.radius,
                            std::to_array(bounds.cone_apex), std::to_array(bounds.cone_axis),
                            bounds.cone_cutoff, range});
    result.meshlet_vertices += meshlet.vertex_count;
    for (std::size_t k = 0; k < 3 * std::size_t{meshlet.triangle_count}; ++k) {
      result.indices.push_back(
          built.vertices[meshlet.vertex_offset + built.triangles[meshlet.triangle_offset + k]]);
    }
  }
  meshopt_optimizeVertexFetch(result.positions.data(), result.indices.data(), result.indices.size(),
                              result.positions.data(), result.positions.size() / 3, position_size);
  add_columns(result);
  return result;
}

Peer::Peer(const Asset& asset, const PeerSettings& settings)
    : instances_(asset.instances()), settings_(settings) {
  for (const Mesh& mesh : asset.meshes()) {
    meshes_.push_back(build_peer_mesh(settings.welded ? weld(mesh) : unwelded(mesh), settings));
    max_ranges_ = std::max(max_ranges_, meshes_.back().cones.size() + 16);
  }
  for (const Instance& instance : instances_) {
    object_from_world_.push_back(from_glm(glm::inverse(to_glm(instance.world_from_object))));
  }
}

Peer Peer::best(const Asset& asset, std::span<const Camera> cameras, PeerSettings settings) {
  std::optional<Peer> best;
  double best_share = -1;
  for (const float cone_weight : {0.25F, 0.5F, 1.0F}) {
    settings.cone_weight = cone_weight;
    Peer peer(asset, settings);
    const double share = peer.measure(cameras, false).share();
    if (share <= best_share) continue;
    best_share = share;
    best = std::move(peer);
  }
  return std::move(*best);
}

Peer::LocalView Peer::localise(std::size_t instance, const PeerView& view) const {
  LocalView local;
  const glm::vec4 eye(to_glm(object_from_world_[instance]) * glm::dvec4(to_glm(view.eye), 1));
  local.eye = {eye.x, eye.y, eye.z};
  local.plane_count = view.frustum ? local.planes.size() : 0;
  const glm::mat4 rows = glm::transpose(glm::mat4(to_glm(view.clip_from_world)) *
                                        glm::mat4(to_glm(instances_[instance].world_from_object)));
  for (int p = 0; p < 6; ++p) {
    glm::vec4 plane = p % 2 == 0 ? rows[3] + rows[p / 2] : rows[3] - rows[p / 2];
    plane *= 1 / glm::length(glm::vec3(plane));
    local.planes[p] = {plane.x, plane.y, plane.z, plane.w};
  }
  return local;
}

std::size_t Peer::cull(std::size_t instance, const PeerView& view, Range* ranges) const {
  const LocalView local = localise(instance, view);
  std::size_t count = 0;
  bool open = false;
  for (const Cone& cone : meshes_[instances_[instance].mesh].cones) {
    if (is_culled(cone, local)) {
      open = false;
    } else if (open) {
      ranges[count - 1].triangle_count += cone.range.triangle_count;
    } else {
      ranges[count++] = cone.range;
      open = true;
    }
  }
  return count;
}

Tally Peer::measure(std::span<const Camera> cameras, bool frustum) const {
  std::vector<Mesh> meshes;
  meshes.reserve(meshes_.size());
  for (const PeerMesh& mesh : meshes_) {
    meshes.push_back({.triangle_count = static_cast<std::uint32_t>(mesh.indices.size() / 3),
                      .vertex_count = static_cast<std::uint32_t>(mesh.positions.size() / 3),
                      .indices = mesh.indices,
                      .positions = mesh.positions});
  }
  const auto culler = [&](const Instance& instance, const Camera& camera) {
    std::vector<Range> ranges(max_ranges_);
    ranges.resize(cull(static_cast<std::size_t>(&instance - instances_.data()),
                       {clip_from_world(camera), camera.eye, frustum}, ranges.data()));
    return ranges;
  };
  return total(measure_meshes(meshes, instances_, cameras, culler, !settings_.welded));
}

}  // namespace backcull::tools
