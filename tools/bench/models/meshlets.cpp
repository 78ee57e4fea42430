#include "models/meshlets.hpp"

#include <nlohmann/json.hpp>

namespace backcull::tools {
namespace {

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
          {"share", total(measure_meshes(asset, cameras)).share()}};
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
  return {{"welded", compare(bake_asset(welded_model, options).asset, welded_meshes,
                             peer.settings(), cameras)},
          {"imported",
           compare(bake_asset(model, options).asset, imported_meshes, peer.settings(), cameras)},
          {"peer_share", peer.measure(cameras, false).share()},
          {"bake_time_ratio", seconds[0] / seconds[1]}};
}

}  // namespace backcull::tools
