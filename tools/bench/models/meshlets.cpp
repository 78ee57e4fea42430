#include "models/meshlets.hpp"

#include "measure/records.hpp"

#include <nlohmann/json.hpp>

#include <utility>

namespace backcull::tools {
namespace {

double shader_share(const Asset& asset, std::span<const Camera> cameras, bool with_runs) {
  const auto culler = [&](const Instance& instance, const Camera& camera) {
    return cull_records(asset.meshes()[instance.mesh], instance.world_from_object, camera,
                        with_runs);
  };
  return total(measure_meshes(asset.meshes(), asset.instances(), cameras, culler, false)).share();
}

/// The vertices that the ranges use, each counted once for every meshlet in which they do.
std::size_t vertices_used(const Mesh& mesh, std::span<const Range> ranges) {
  std::vector<std::size_t> last_end(mesh.vertex_count);
  const Meshlet* next = mesh.meshlets.data();
  std::size_t end = 0;  // Of the meshlet that the range is in.
  std::size_t used = 0;
  for (const auto [first, count] : ranges) {
    while (end <= first) end += next++->triangle_count;
    for (const std::uint32_t vertex :
         mesh.indices.subspan(3 * std::size_t{first}, 3 * std::size_t{count})) {
      used += std::exchange(last_end[vertex], end) != end ? 1 : 0;
    }
  }
  return used;
}

/// As a part of all the meshlets' vertices.
double vertices_kept(const Asset& asset, std::span<const Camera> cameras, bool with_runs) {
  std::size_t kept = 0;
  std::size_t all = 0;
  for (const Instance& instance : asset.instances()) {
    const Mesh& mesh = asset.meshes()[instance.mesh];
    for (const Camera& camera : cameras) {
      kept +=
          vertices_used(mesh, cull_records(mesh, instance.world_from_object, camera, with_runs));
      all += mesh.meshlet_vertices.size();
    }
  }
  return ratio(kept, all);
}

nlohmann::ordered_json compare(const Asset& asset, std::span<const WeldedMesh> source,
                               const PeerSettings& settings, std::span<const Camera> cameras) {
  std::size_t vertices = 0;
  for (const Mesh& mesh : asset.meshes()) vertices += mesh.meshlet_vertices.size();
  std::size_t peer_meshlets = 0;
  std::size_t peer_vertices = 0;
  for (const WeldedMesh& mesh : source) {
    const PeerMesh peer = build_peer_mesh(mesh, settings);
    peer_meshlets += peer.cones.size();
    peer_vertices += peer.meshlet_vertices;
  }
  const Contents contents = contents_of(asset);
  return {{"meshlets", contents.clusters},
          {"peer_meshlets", peer_meshlets},
          {"count_ratio", ratio(contents.clusters, peer_meshlets)},
          {"vertices_per_triangle", ratio(vertices, contents.triangles)},
          {"peer_vertices_per_triangle", ratio(peer_vertices, contents.triangles)},
          {"share", total(measure_meshes(asset, cameras)).share()},
          {"shader_share", shader_share(asset, cameras, false)},
          {"run_share", shader_share(asset, cameras, true)},
          {"vertices_kept", vertices_kept(asset, cameras, false)},
          {"run_vertices_kept", vertices_kept(asset, cameras, true)},
          {"unculled",
           total(measure_meshes(asset, cameras.first(1), {.vertex_work = true})).unculled()}};
}

}  // namespace

nlohmann::ordered_json bench_meshlets(const Model& model, const Asset& asset, const Peer& peer) {
  // The peer's result depends on the order of its input, so it gets that of the other tables.
  const std::vector<Camera> cameras = orbit_cameras(asset.box(), counted_views);
  std::vector<WeldedMesh> imported_meshes;
  std::vector<WeldedMesh> welded_meshes;
  Model welded_model{.instances = model.instances};
  for (const Mesh& mesh : asset.meshes()) {
    imported_meshes.push_back(unwelded(mesh));
    const WeldedMesh& welded = welded_meshes.emplace_back(weld(mesh));
    welded_model.meshes.push_back({.positions = welded.positions, .indices = welded.indices});
  }

  BakeOptions options = benchmark_options();
  options.preset = Preset::meshlets;
  const Workload ours = [&] { return bake_bytes(welded_model, options).size(); };
  const std::vector<double> seconds =
      median_seconds({ours, peer_bake_workload(peer, welded_meshes)}, 3);
  const nlohmann::ordered_json welded =
      compare(bake_asset(welded_model, options).asset, welded_meshes, peer.settings(), cameras);
  const double peer_share = peer.measure(cameras, false).share();
  return {{"welded", welded},
          {"imported",
           compare(bake_asset(model, options).asset, imported_meshes, peer.settings(), cameras)},
          {"peer_share", peer_share},
          {"run_share_ratio", welded.at("run_share").get<double>() / peer_share},
          {"bake_time_ratio", seconds[0] / seconds[1]}};
}

}  // namespace backcull::tools
