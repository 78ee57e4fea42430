#include "inspect/report_json.hpp"

#include "poses/pose_file.hpp"
#include "poses/posed_mesh.hpp"

#include <nlohmann/json.hpp>

namespace backcull::tools {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(std::optional<double> value) {
  return value ? Json(*value) : Json();
}

Json stages_json(const Figures& figures) {
  Json stages = Json::object();
  for (const Stage& stage : figures.stages()) {
    Json& json = stages[std::string(stage.name)];
    json["share"] = or_null(stage.share);
    json["kept"] = stage.kept;
    json["draws"] = or_null(stage.draws);
    json["vertex_work"] = or_null(stage.vertex_work);
  }
  return stages;
}

Json surface_json(const SurfaceFaults& surface) {
  return {{"zero_area_triangles", surface.zero_area_triangles},
          {"open_edges", surface.open_edges},
          {"inconsistent_edges", surface.inconsistent_edges},
          {"inside_out_triangles", surface.inside_out_triangles}};
}

void add_figures(Json& json, const Figures& figures) {
  json["triangles"] = figures.triangles;
  json["vertices"] = figures.vertices;
  json["clusters"] = figures.clusters;
  json["instances"] = figures.instances;
  json["posed_triangles"] = figures.posed_triangles;
  json["cluster_bytes"] = figures.cluster_bytes;
  json["hierarchy_depth"] = figures.hierarchy_depth;
  json["back_faces_left"] = figures.back_faces_left();
  json["stages"] = stages_json(figures);
  const Tally& tally = figures.cluster_stage;
  json["unculled"] = tally.has_vertex_work() ? Json(tally.unculled()) : Json();
  json["uncullable"] = {{"deforming", figures.uncullable.deforming},
                        {"without_cull_data", figures.uncullable.without_cull_data},
                        {"double_sided", figures.uncullable.double_sided},
                        {"always_facing", figures.uncullable.always_facing}};
  json["surface"] = figures.surface ? surface_json(*figures.surface) : Json();
  Json& sizes = json["cluster_sizes"] = Json::array();
  for (const SizeBin& bin : figures.size_histogram()) {
    sizes.push_back({{"min", bin.least}, {"max", bin.most}, {"clusters", bin.clusters}});
  }
  for (const auto& [name, bytes] : figures.sections) json["bytes"][std::string(name)] = bytes;
}

Json cluster_json(const ClusterFigures& cluster) {
  const Cluster& bounds = cluster.bounds;
  Json json;
  json["first_triangle"] = bounds.range.first_triangle;
  json["triangles"] = bounds.range.triangle_count;
  json["n"] = bounds.n;
  json["m"] = bounds.m;
  json["d"] = bounds.d_min;
  json["d_max"] = bounds.d_max;
  json["origin"] = bounds.origin;
  json["low"] = bounds.box.low;
  json["high"] = bounds.box.high;
  json["p_orbit"] = cluster.p_orbit;
  json["p_scene"] = cluster.p_scene;
  json["p_near"] = cluster.p_near;
  return json;
}

Json pvs_json(const Pvs& pvs, const PvsReport& report) {
  return {{"cells", pvs.cell_count},
          {"margin", pvs.margin},
          {"kept", report.savings.kept},
          {"kept_without", report.savings.kept_without},
          {"draws", report.savings.draws},
          {"never_seen", report.never_seen},
          {"placed_triangles", report.placed_triangles},
          {"wrong_pixels", report.wrong.per_million},
          {"worst_frame", report.wrong.worst}};
}

Json pose_json(const Report& report) {
  if (!report.pose) return {};
  const Tally& tally = report.pose->posed;
  const auto measured = [&](double value) { return report.has_geometry ? Json(value) : Json(); };
  return {{"count", measured_poses},
          {"share", measured(tally.share())},
          {"kept", tally.kept()},
          {"draws", tally.draws_per_view()},
          {"vertex_work", measured(tally.vertex_work())},
          {"share_without", measured(report.pose->share_without)},
          {"message", report.pose_note()}};
}

Json pose_names_json(const Asset& asset, std::size_t index) {
  const Mesh& mesh = asset.meshes()[index];
  if (!has_pose_bounds(mesh)) return {};
  return {{"name", morph_name(asset, index)},
          {"joints", joint_names(mesh)},
          {"weights", std::vector<float>(mesh.morph_weights.begin(), mesh.morph_weights.end())}};
}

Json mesh_json(const Mesh& mesh, const MeshReport& report, const ClusterTable* clusters) {
  Json json;
  json["index"] = report.index;
  json["name"] = mesh.name;
  json["material"] = mesh.material;
  json["plain_order"] = mesh.plain_order;
  json["kept_order"] = mesh.kept_order;
  add_figures(json, report.figures);
  Json& advice = json["advice"] = Json::array();
  for (const auto& [code, message, warning] : report.advice) {
    advice.push_back({{"code", code}, {"warning", warning}, {"message", message}});
  }
  if (clusters != nullptr) {
    Json& list = json["cluster_list"] = Json::array();
    for (const ClusterFigures& row : (*clusters)[report.index]) list.push_back(cluster_json(row));
  }
  return json;
}

}  // namespace

std::string report_json(const Report& report, const ClusterTable* clusters) {
  Json json;
  json["file"] = report.file_name;
  json["file_bytes"] = report.file_bytes();
  json["has_geometry"] = report.has_geometry;
  json["verdict"] = report.verdict;
  json["views"] = {{"kind", report.view_name()}, {"count", report.total.cluster_stage.views}};
  const std::string note = report.sampling_note();
  json["sampled"] = note.empty() ? Json()
                                 : Json{{"instances", report.instances_measured},
                                        {"vertex_work_views", report.vertex_work_views},
                                        {"message", note}};
  add_figures(json, report.total);
  json["pvs"] = report.pvs ? pvs_json(*report.asset.pvs(), *report.pvs) : Json();
  json["pvs_advice"] = report.pvs_advice ? Json(*report.pvs_advice) : Json();
  json["pose"] = pose_json(report);
  Json& settings = json["settings"] = Json::object();
  for (const auto& [key, value] : report.asset.properties()) settings[std::string(key)] = value;
  Json& meshes = json["meshes"] = Json::array();
  for (const MeshReport& mesh : report.meshes) {
    meshes.push_back(mesh_json(report.asset.meshes()[mesh.index], mesh, clusters));
    meshes.back()["pose"] = pose_names_json(report.asset, mesh.index);
    meshes.back()["never_seen"] =
        report.pvs ? Json(report.pvs->never_seen_by_mesh[mesh.index]) : Json();
  }
  // Indenting would triple the size of a list of clusters.
  return json.dump(clusters != nullptr ? -1 : 2, ' ', true, Json::error_handler_t::replace);
}

}  // namespace backcull::tools
