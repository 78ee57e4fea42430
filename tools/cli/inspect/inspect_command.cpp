#include "inspect/inspect_command.hpp"

#include "baked_file.hpp"
#include "console/console.hpp"
#include "console/text.hpp"
#include "files/files.hpp"
#include "inspect/page/page.hpp"
#include "inspect/report_json.hpp"
#include "measure/contents.hpp"
#include "platform/path.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace backcull::tools {
namespace {

MeasuredViews views_for(const Asset& asset, const InspectRequest& request) {
  const bool inside = request.inside_views.value_or(setting(asset, "views") == "inside");
  return inside ? MeasuredViews::inside : MeasuredViews::around;
}

void print_warnings(const Report& report, std::size_t limit) {
  std::size_t count = 0;
  for (const MeshReport& mesh : report.meshes) {
    for (const Advice& advice : mesh.advice) {
      if (!advice.warning || count++ >= limit) continue;
      print_message("warning", fmt::format("{}: mesh {}: {}", report.file_name,
                                           mesh_label(report, mesh), advice.message));
    }
  }
  if (count > limit) {
    print_message("warning", fmt::format("{}: {} not shown; --top N shows more", report.file_name,
                                         counted(count - limit, "winding warning")));
  }
}

void require_share(const Report& report, const std::string& file, double least) {
  if (!report.has_geometry) {
    throw std::runtime_error(file + ": --min-share needs geometry, and the file has none");
  }
  // With no back face in any view, none was missed.
  const double share = report.total.stages().front().share.value_or(1);
  if (share < least) {
    throw std::runtime_error(
        fmt::format("{}: the share is {:.4f}, below --min-share {}", file, share, least));
  }
}

}  // namespace

void run_inspect(const InspectRequest& request) {
  const BakedFile file = open_baked_file(request.file);
  const Asset& asset = file.asset;
  const Report report =
      make_report(asset, Path(request.file).filename().string(), views_for(asset, request),
                  !request.no_sampling, file.gltf_bytes);

  ClusterTable clusters;
  if (request.list_clusters || !request.csv_file.empty() || !request.html_file.empty()) {
    clusters = cluster_table(asset, request.near_field, report.sampling);
  }
  if (!request.csv_file.empty()) write_output(request.csv_file, cluster_csv(asset, clusters));
  if (!request.html_file.empty()) write_output(request.html_file, report_page(report, clusters));

  print_warnings(report, request.top);
  if (request.json) {
    fmt::print("{}\n", report_json(report, request.list_clusters ? &clusters : nullptr));
  } else {
    fmt::print("{}", report_text(report, request.top));
  }
  if (request.min_share) require_share(report, request.file, *request.min_share);
}

}  // namespace backcull::tools
