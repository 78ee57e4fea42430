#include "inspect/report.hpp"

#include "console/text.hpp"
#include "failure.hpp"
#include "inspect/advice.hpp"
#include "inspect/clusters.hpp"
#include "inspect/probability.hpp"
#include "layout/cull_layout.hpp"
#include "measure/contents.hpp"
#include "mesh.hpp"
#include "poses/posed_mesh.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <bit>

namespace backcull::tools {
namespace {

constexpr std::size_t view_count = 64;

/// The most tests from the root down to a cluster: one per node above it, and its own.
std::uint32_t hierarchy_depth(const Mesh& mesh) {
  std::uint32_t deepest = 0;
  layout::for_each_group(layout::root(mesh), [&](layout::Node, std::uint32_t depth) {
    deepest = std::max(deepest, depth + 1);
  });
  return deepest;
}

std::vector<SectionBytes> sections_of(const Mesh& mesh) {
  std::uint64_t attributes = 0;
  for (const Attribute& attribute : mesh.attributes) attributes += attribute.values.size_bytes();
  return {{"clusters", mesh.cull_data.size_bytes()},
          {"pose", mesh.pose_data.size_bytes()},
          {"masks", mesh.masks.size_bytes()},
          {"indices", mesh.indices.size_bytes()},
          {"positions", mesh.positions.size_bytes()},
          {"attributes", attributes},
          {"skin", mesh.skin.joint_indices.size_bytes() + mesh.skin.weights.size_bytes()},
          {"meshlets", mesh.meshlets.size_bytes() + mesh.meshlet_vertices.size_bytes() +
                           mesh.meshlet_triangles.size_bytes()},
          {"gpu_clusters", mesh.gpu_clusters.size_bytes()},
          {"meshlet_runs", mesh.meshlet_runs.size_bytes()}};
}

Uncullable find_uncullable(const Mesh& mesh, std::vector<Cluster> clusters,
                           std::span<const Matrix4> placements, std::span<const Camera> cameras) {
  if (mesh.deforming && !has_pose_bounds(mesh)) return {.deforming = mesh.triangle_count};
  if (mesh.double_sided) return {.double_sided = mesh.triangle_count};
  if (placements.empty() || mesh.deforming) return {};
  for (const Matrix4& object_from_world : placements) {
    const std::vector<Vector3> eyes = object_space_eyes(cameras, object_from_world);
    std::erase_if(clusters, [&](const Cluster& c) { return sampled_probability(c, eyes) > 0; });
  }
  Uncullable uncullable;
  for (const Cluster& cluster : clusters) uncullable.always_facing += cluster.range.triangle_count;
  return uncullable;
}

/// Everything but the instances, the stages and the surface.
Figures count_mesh(const Mesh& mesh, std::span<const Matrix4> placements,
                   std::span<const Camera> cameras) {
  const std::vector<Cluster> clusters = value_or_throw(list_clusters(mesh));
  Figures figures{.triangles = mesh.triangle_count,
                  .vertices = mesh.vertex_count,
                  .clusters = mesh.cluster_count,
                  .posed_triangles = has_pose_bounds(mesh) ? mesh.triangle_count : 0,
                  .cluster_bytes = mesh.cull_data.size(),
                  .hierarchy_depth = hierarchy_depth(mesh),
                  .sections = sections_of(mesh),
                  .uncullable = find_uncullable(mesh, clusters, placements, cameras)};
  for (const Cluster& cluster : clusters) {
    ++figures.clusters_by_log2_size[std::bit_width(cluster.range.triangle_count | 1) - 1];
  }
  return figures;
}

/// Everything but the stages.
std::vector<MeshReport> count_meshes(const Asset& asset, const Sample& sample,
                                     std::span<const Camera> cameras) {
  const std::span<const Mesh> meshes = asset.meshes();
  const std::vector<std::vector<Matrix4>> placements = inverse_placements(asset, sample.instances);
  std::vector<MeshReport> reports(meshes.size());
  tbb::parallel_for(std::size_t{0}, meshes.size(), [&](std::size_t m) {
    reports[m] = {static_cast<std::uint32_t>(m), count_mesh(meshes[m], placements[m], cameras)};
  });
  if (has_geometry(asset)) {
    tbb::parallel_for(std::size_t{0}, meshes.size(), [&](std::size_t m) {
      reports[m].figures.surface = examine_surface(meshes[m]);
    });
  }
  for (const Instance& instance : asset.instances()) {
    Figures& figures = reports[instance.mesh].figures;
    ++figures.instances;
    if (figures.surface) figures.placed_without_area += figures.surface->zero_area_triangles;
  }
  return reports;
}

/// The stages that the asset allows, the cluster test first.
std::vector<Tests> stages_of(const Asset& asset) {
  std::vector<Tests> stages{{.frustum = false}};
  if (has_masks(asset)) stages.push_back({.frustum = false, .masks = true});
  if (std::ranges::all_of(asset.meshes(), has_exact_geometry)) {
    stages.push_back({.frustum = false, .exact = true});
  }
  return stages;
}

void set_stage(Figures& figures, const Tests& tests, const Tally& tally) {
  if (tests.masks) {
    figures.mask_stage = tally;
  } else if (tests.exact) {
    figures.exact_stage = tally;
  } else {
    figures.cluster_stage = tally;
  }
}

void add_counts(Figures& sum, const Figures& mesh) {
  sum.triangles += mesh.triangles;
  sum.vertices += mesh.vertices;
  sum.clusters += mesh.clusters;
  sum.instances += mesh.instances;
  sum.placed_without_area += mesh.placed_without_area;
  sum.posed_triangles += mesh.posed_triangles;
  sum.cluster_bytes += mesh.cluster_bytes;
  sum.hierarchy_depth = std::max(sum.hierarchy_depth, mesh.hierarchy_depth);
  for (std::size_t i = 0; i < sum.clusters_by_log2_size.size(); ++i) {
    sum.clusters_by_log2_size[i] += mesh.clusters_by_log2_size[i];
  }
  for (std::size_t i = 0; i < mesh.sections.size(); ++i) {
    sum.sections[i].bytes += mesh.sections[i].bytes;
  }
  sum.uncullable.deforming += mesh.uncullable.deforming;
  sum.uncullable.double_sided += mesh.uncullable.double_sided;
  sum.uncullable.without_cull_data += mesh.uncullable.without_cull_data;
  sum.uncullable.always_facing += mesh.uncullable.always_facing;
  if (sum.surface && mesh.surface) *sum.surface += *mesh.surface;
}

/// A glTF file stores its geometry in its own way, and may have primitives that are drawn whole.
void allow_for_gltf(const Mesh& mesh, Figures& figures) {
  for (SectionBytes& section : figures.sections) {
    const bool geometry = section.name == "indices" || section.name == "positions" ||
                          section.name == "attributes" || section.name == "skin";
    if (mesh.checksum == 0 || geometry) section.bytes = 0;
  }
  if (mesh.checksum == 0) figures.uncullable = {.without_cull_data = mesh.triangle_count};
}

Figures sum_counts(const Report& report) {
  Figures sum{.sections = sections_of({})};
  if (report.has_geometry) sum.surface.emplace();
  for (const MeshReport& mesh : report.meshes) add_counts(sum, mesh.figures);
  if (const Pvs* pvs = report.asset.pvs()) sum.sections.push_back({"pvs", pvs->data.size()});
  std::uint64_t rest = report.file_bytes();
  for (const SectionBytes& section : sum.sections) rest -= std::min(rest, section.bytes);
  sum.sections.push_back({"other", rest});
  return sum;
}

Stage stage_from(std::string_view name, const Tally& tally) {
  Stage stage{.name = name, .kept = tally.kept(), .draws = tally.draws_per_view()};
  if (tally.back_faces > 0) stage.share = tally.share();
  if (tally.has_vertex_work()) stage.vertex_work = tally.vertex_work();
  return stage;
}

}  // namespace

std::vector<Stage> Figures::stages() const {
  std::vector<Stage> list{stage_from("clusters", cluster_stage)};
  if (run_stage) {
    // A mesh shader has neither draws nor a vertex cache.
    const Stage runs = stage_from("runs", *run_stage);
    list.push_back({runs.name, runs.share, runs.kept});
  }
  if (mask_stage) list.push_back(stage_from("masks", *mask_stage));
  if (exact_stage) list.push_back(stage_from("exact", *exact_stage));
  if (surface) {
    const std::uint64_t unseen =
        std::min(cluster_stage.triangles,
                 cluster_stage.back_faces + placed_without_area * cluster_stage.views);
    const Tally ideal{.triangles = cluster_stage.triangles,
                      .triangles_kept = cluster_stage.triangles - unseen};
    list.push_back({.name = "ideal", .share = 1, .kept = ideal.kept()});
  }
  return list;
}

std::vector<SizeBin> Figures::size_histogram() const {
  std::vector<SizeBin> bins;
  for (std::size_t i = 0; i < clusters_by_log2_size.size(); ++i) {
    if (bins.empty() && clusters_by_log2_size[i] == 0) continue;
    const std::uint64_t least = std::uint64_t{1} << i;
    bins.push_back({least, 2 * least - 1, clusters_by_log2_size[i]});
  }
  while (!bins.empty() && bins.back().clusters == 0) bins.pop_back();
  return bins;
}

double Figures::back_faces_left() const {
  const Tally& tally = cluster_stage;
  const std::uint64_t left =
      surface ? tally.back_faces - tally.back_faces_rejected
              : tally.triangles_kept - std::min(tally.triangles_kept, tally.triangles / 2);
  return static_cast<double>(left) / view_count;
}

std::string Report::sampling_note() const {
  std::string parts;
  if (instances_measured < total.instances) {
    parts = fmt::format("{} of {}", with_commas(instances_measured),
                        counted(total.instances, "instance"));
  }
  if (has_geometry && vertex_work_views < view_count) {
    parts += fmt::format("{}vertex work in {} of the views", parts.empty() ? "" : ", and ",
                         vertex_work_views);
  }
  return parts.empty() ? "" : fmt::format("Sampled: {}. --no-sampling measures all.", parts);
}

std::string Report::pose_note() const {
  return "Skinned and morphed meshes are culled only when the renderer gives their pose. " +
         (has_geometry ? fmt::format("The figures are for {} plausible poses.", measured_poses)
                       : "Without geometry, the figures are for joints at rest.");
}

Report make_report(const Asset& asset, std::string file_name, MeasuredViews views, bool sampling,
                   std::optional<std::uint64_t> gltf_bytes) {
  Report report{
      .asset = asset, .file_name = std::move(file_name), .gltf_bytes = gltf_bytes, .views = views};
  report.has_geometry = has_geometry(asset);
  const std::vector<Camera> cameras = views == MeasuredViews::around
                                          ? orbit_cameras(asset.box(), view_count)
                                          : inside_cameras(asset.box(), view_count);
  const Sample sample = sample_of(asset, sampling);
  report.sampling = sampling;
  report.instances_measured = sample.instances.size();
  report.vertex_work_views = std::min(sample.vertex_work_views, view_count);

  const std::vector<Tests> stages = stages_of(asset);
  const bool has_runs =
      !asset.meshes().empty() && std::ranges::none_of(asset.meshes(), [](const Mesh& mesh) {
        return mesh.meshlet_runs.empty();
      });
  std::vector<std::vector<Tally>> tallies;
  tbb::parallel_invoke(
      [&] {
        tallies = measure_stages(asset, sample, cameras, stages, report.has_geometry, has_runs);
      },
      [&] { report.meshes = count_meshes(asset, sample, cameras); },
      [&] {
        if (asset.pvs() != nullptr) {
          report.pvs = make_pvs_report(asset);
        } else {
          report.pvs_advice = pvs_advice(asset, cameras);
        }
      });
  for (MeshReport& mesh : report.meshes) {
    if (gltf_bytes) allow_for_gltf(asset.meshes()[mesh.index], mesh.figures);
  }
  report.total = sum_counts(report);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    for (MeshReport& mesh : report.meshes)
      set_stage(mesh.figures, stages[i], tallies[i][mesh.index]);
    set_stage(report.total, stages[i], total(tallies[i]));
  }
  if (has_runs) {
    for (MeshReport& mesh : report.meshes) mesh.figures.run_stage = tallies.back()[mesh.index];
    report.total.run_stage = total(tallies.back());
  }

  report.pose = tally_poses(asset, tallies.front());

  for (MeshReport& mesh : report.meshes) mesh.advice = advise(asset, mesh);
  std::stable_sort(report.meshes.begin(), report.meshes.end(),
                   [](const MeshReport& a, const MeshReport& b) {
                     return a.figures.back_faces_left() > b.figures.back_faces_left();
                   });
  report.verdict = verdict_on(asset, report.total);
  if (report.pose) report.verdict += " Skinned and morphed meshes need a pose for that.";
  if (report.pvs) {
    report.verdict =
        pvs_verdict(*report.pvs) + " The other figures leave it out. " + report.verdict;
  }
  return report;
}

}  // namespace backcull::tools
