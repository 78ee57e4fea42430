#include "models/headline.hpp"

#include "measure/contents.hpp"

#include <nlohmann/json.hpp>

namespace backcull::tools {
namespace {

using Json = nlohmann::ordered_json;

Json by_reuse_model(const Tally& tally) {
  Json figures;
  const ByReuseModel work = tally.vertex_work_by_model();
  for (std::size_t i = 0; i < work.size(); ++i) figures[reuse_models[i]] = work[i];
  figures["first_three"] = (work[0] + work[1] + work[2]) / 3;
  return figures;
}

void add_counts(const Asset& asset, const Peer& peer, Json& figures) {
  const Contents contents = contents_of(asset);
  const std::vector<Camera> orbit = orbit_cameras(asset.box(), counted_views);
  const std::vector<Camera> inside = inside_cameras(asset.box(), counted_views);
  const auto with_frustum = [&](std::span<const Camera> cameras) {
    return total(measure_meshes(asset, cameras, {.tests = {}}));
  };
  const Tally ours = total(measure_meshes(asset, orbit, {.vertex_work = true}));
  figures["triangles"] = contents.triangles;
  figures["placed_triangles"] = contents.placed_triangles;
  figures["instances"] = asset.instances().size();
  figures["clusters"] = contents.clusters;
  figures["test_cost"] = std::stod(std::string(setting(asset, "test-cost")));
  figures["draw_cost"] = std::stod(std::string(setting(asset, "draw-cost")));
  figures["share"] = ours.share();
  figures["peer_share"] = peer.measure(orbit, false).share();
  figures["peer_cone_weight"] = peer.settings().cone_weight;
  figures["vertex_work"] = ours.vertex_work();
  figures["vertex_work_by_model"] = by_reuse_model(ours);
  figures["unculled"] = ours.unculled();
  const Tally theirs = Peer::best(asset, orbit, {.welded = false}).measure(orbit, false);
  figures["peer_vertex_work"] = theirs.vertex_work();
  figures["peer_vertex_work_by_model"] = by_reuse_model(theirs);
  figures["peer_unculled"] = theirs.unculled();
  figures["draws"] = with_frustum(orbit).draws_per_view();
  figures["draws_backface_only"] = ours.draws_per_view();
  figures["draw_budget"] =
      static_cast<double>(asset.instances().size()) + ratio(contents.placed_triangles, 300);
  figures["peer_draws"] = peer.measure(orbit, true).draws_per_view();
  figures["inside_kept_ratio"] = with_frustum(inside).kept() / peer.measure(inside, true).kept();
  figures["bytes_per_triangle"] = ratio(contents.cluster_bytes, contents.triangles);
  std::size_t cones = 0;
  for (const PeerMesh& mesh : peer.meshes()) cones += mesh.cones.size();
  figures["peer_bytes_per_triangle"] = ratio(cones * sizeof(Cone), contents.triangles);
}

void add_cull_times(const std::string& prefix, const Asset& asset, const Peer& peer,
                    std::span<const Camera> cameras, Json& figures) {
  const std::vector<double> seconds =
      median_seconds({our_cull_workload(asset, cameras), peer_cull_workload(peer, asset, cameras),
                      peer_cull_workload(peer, asset, cameras, true)});
  figures[prefix + "cull_seconds"] = seconds[0] / timed_views;
  figures[prefix + "peer_cull_seconds"] = seconds[1] / timed_views;
  figures[prefix + "cull_speedup"] = seconds[1] / seconds[0];
  figures[prefix + "vector_cull_speedup"] = seconds[2] / seconds[0];
}

/// The peer is given its positions already welded; we do all that bake_model() does.
void add_bake_times(const Model& model, const BakeOptions& options, const Asset& asset,
                    const Peer& peer, Json& figures) {
  std::vector<WeldedMesh> welded;
  for (const Mesh& mesh : asset.meshes()) welded.push_back(weld(mesh));
  const Workload ours = [&] { return bake_bytes(model, options).size(); };
  const std::vector<double> seconds = median_seconds({ours, peer_bake_workload(peer, welded)}, 5);
  figures["bake_seconds"] = seconds[0];
  figures["peer_bake_seconds"] = seconds[1];
  figures["bake_time_ratio"] = seconds[0] / seconds[1];
}

}  // namespace

Json bench_headline(const Model& model, const BakeOptions& options, const Asset& asset,
                    const Peer& peer) {
  Json figures;
  add_counts(asset, peer, figures);
  add_cull_times("", asset, peer, orbit_cameras(asset.box(), timed_views), figures);
  add_cull_times("zoom_", asset, peer, zoom_cameras(asset, timed_views), figures);
  add_bake_times(model, options, asset, peer, figures);
  return figures;
}

}  // namespace backcull::tools
