#include "console/text.hpp"
#include "inspect/pose_report.hpp"
#include "inspect/report.hpp"
#include "measure/tally.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace backcull::tools {
namespace {

std::string percent(std::optional<double> fraction) {
  return fraction ? fmt::format("{:.1f}%", 100 * *fraction) : "-";
}

std::string decimal(std::optional<double> value, int places) {
  return value ? fmt::format("{:.{}f}", *value, places) : "-";
}

std::string stages_text(const Report& report) {
  std::string text = fmt::format("\nBackface culling over {} {} views\n",
                                 report.total.cluster_stage.views, report.view_name());
  const auto row = [&](std::string_view stage, std::string_view share, std::string_view kept,
                       std::string_view draws, std::string_view work) {
    text += fmt::format("  {:<10}{:>8}{:>16}{:>11}{:>13}\n", stage, share, kept, draws, work);
  };
  row("stage", "share", "triangles kept", "draws", "vertex work");
  for (const Stage& stage : report.total.stages()) {
    row(stage.name, percent(stage.share), percent(stage.kept), decimal(stage.draws, 1),
        decimal(stage.vertex_work, 2));
  }
  if (const Tally& tally = report.total.cluster_stage; tally.has_vertex_work()) {
    text +=
        fmt::format("  A pass that cannot cull has a vertex work of {:.2f}.\n", tally.unculled());
  }
  if (const std::string note = report.sampling_note(); !note.empty()) text += "  " + note + "\n";
  if (!report.has_geometry) {
    text += "  The file has no geometry, so share, vertex work and winding cannot be measured.\n";
  }
  return text;
}

std::string pvs_text(const Report& report, std::size_t mesh_limit) {
  if (report.pvs_advice) return fmt::format("\nBaked visibility\n  None. {}\n", *report.pvs_advice);
  if (!report.pvs) return "";
  const PvsReport& pvs = *report.pvs;
  std::string text =
      fmt::format("\nBaked visibility ({})\n  The bake found {}.\n  Never seen: {} of {} ({})\n",
                  counted(report.asset.pvs()->cell_count, "cell"), describe(pvs.wrong),
                  with_commas(pvs.never_seen), counted(pvs.placed_triangles, "placed triangle"),
                  percent(ratio(pvs.never_seen, pvs.placed_triangles)));
  const auto never_seen = [&](const MeshReport* mesh) {
    return pvs.never_seen_by_mesh[mesh->index];
  };
  std::vector<const MeshReport*> meshes;
  for (const MeshReport& mesh : report.meshes) {
    if (never_seen(&mesh) > 0) meshes.push_back(&mesh);
  }
  std::ranges::stable_sort(meshes, std::greater(), never_seen);
  meshes.resize(std::min(meshes.size(), mesh_limit));
  for (const MeshReport* mesh : meshes) {
    const std::uint64_t placed = mesh->figures.triangles * mesh->figures.instances;
    text += fmt::format("  {:>11}{:>8}  of {}\n", with_commas(never_seen(mesh)),
                        percent(ratio(never_seen(mesh), placed)), mesh_label(report, *mesh));
  }
  return text;
}

std::string uncullable_text(const Figures& total) {
  std::string rows;
  const auto row = [&](std::uint64_t triangles, std::string_view reason) {
    if (triangles == 0) return;
    rows += fmt::format("  {:>11}{:>8}  {}\n", with_commas(triangles),
                        percent(ratio(triangles, total.triangles)), reason);
  };
  row(total.uncullable.deforming, "deforming, without pose bounds");
  row(total.uncullable.without_cull_data, "without cull data that fits");
  row(total.uncullable.double_sided, "double-sided");
  row(total.uncullable.always_facing, "in clusters that face away in none of the views");
  return "\nTriangles that cannot be culled\n" + (rows.empty() ? "  none\n" : rows);
}

std::string sizes_text(const Figures& total) {
  constexpr double longest_bar = 40;
  std::string text = fmt::format("\nTriangles per cluster (mean {:.1f}, hierarchy depth {})\n",
                                 ratio(total.triangles, total.clusters), total.hierarchy_depth);
  const std::uint64_t most =
      *std::max_element(total.clusters_by_log2_size.begin(), total.clusters_by_log2_size.end());
  for (const SizeBin& bin : total.size_histogram()) {
    const auto bar = static_cast<std::size_t>(std::ceil(longest_bar * ratio(bin.clusters, most)));
    text += fmt::format("  {:>11}{:>10}  {}\n",
                        bin.most == 1 ? "1" : fmt::format("{}-{}", bin.least, bin.most),
                        with_commas(bin.clusters), std::string(bar, '#'));
  }
  return text;
}

std::string bytes_text(const Report& report) {
  std::string text = fmt::format("\nBytes ({} in all)\n", with_commas(report.file_bytes()));
  for (const auto& [name, bytes] : report.total.sections) {
    if (bytes == 0) continue;
    text += fmt::format("  {:<13}{:>13}{:>9.2f} per triangle\n", name, with_commas(bytes),
                        ratio(bytes, report.total.triangles));
  }
  return text;
}

std::string settings_text(const Asset& asset) {
  std::string text = "\nSettings and source\n";
  for (const auto& [key, value] : asset.properties()) {
    text += fmt::format("  {:<16} {}\n", printable(key), printable(value));
  }
  return text;
}

std::string meshes_text(const Report& report, std::size_t limit) {
  std::string text = "\nMeshes, worst first (by back faces left per view)\n";
  const auto row = [&](const auto&... cells) {
    text += fmt::format(fmt::runtime("  {:>9}{:>8}{:>8}{:>9}{:>7}{:>11}{:>10}{:>7}{:>8}  {}\n"),
                        cells...);
  };
  row("left", "share", "kept", "draws", "work", "triangles", "clusters", "depth", "placed", "mesh");
  const std::size_t shown = std::min(limit, report.meshes.size());
  for (const MeshReport& mesh : std::span(report.meshes).first(shown)) {
    const Figures& figures = mesh.figures;
    const Stage stage = figures.stages().front();
    row(with_commas(std::llround(figures.back_faces_left())), percent(stage.share),
        percent(stage.kept), decimal(stage.draws, 1), decimal(stage.vertex_work, 2),
        with_commas(figures.triangles), with_commas(figures.clusters), figures.hierarchy_depth,
        with_commas(figures.instances), mesh_label(report, mesh));
    for (const Advice& advice : mesh.advice) text += fmt::format("      > {}\n", advice.message);
  }
  if (shown < report.meshes.size()) {
    text += fmt::format("  and {} more; --top N shows them\n",
                        with_commas(report.meshes.size() - shown));
  }
  return text;
}

}  // namespace

std::string mesh_label(const Report& report, const MeshReport& mesh) {
  const std::string_view name = report.asset.meshes()[mesh.index].name;
  if (name.empty()) return fmt::format("#{}", mesh.index);
  return fmt::format("#{} \"{}\"", mesh.index, printable(name));
}

std::string report_text(const Report& report, std::size_t mesh_limit) {
  const Figures& total = report.total;
  return fmt::format("{}: {} in {}, {}, {}\n{}\n", printable(report.file_name),
                     counted(total.triangles, "triangle"), counted(total.clusters, "cluster"),
                     counted(report.meshes.size(), "mesh", "meshes"),
                     counted(total.instances, "instance"), report.verdict) +
         stages_text(report) + pose_text(report, mesh_limit) + pvs_text(report, mesh_limit) +
         uncullable_text(total) + meshes_text(report, mesh_limit) + sizes_text(total) +
         bytes_text(report) + settings_text(report.asset);
}

}  // namespace backcull::tools
