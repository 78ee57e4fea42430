#include "bake/report.hpp"

#include "console/console.hpp"
#include "console/text.hpp"
#include "files/json_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace backcull::tools {
namespace {

std::size_t count(std::span<const JobResult> results, Status status) {
  return std::count_if(results.begin(), results.end(),
                       [&](const JobResult& result) { return result.status == status; });
}

/// The importer's, then why some triangles will not be culled and what to do about it.
std::vector<std::string> notes_on(const JobResult& result) {
  if (result.status == Status::failed) return {};
  std::vector<std::string> notes = result.notes;
  const auto note = [&](std::uint64_t triangles, std::string_view text) {
    if (triangles == 0) return;
    notes.push_back(fmt::format("{} of {} {} {}", with_commas(triangles),
                                counted(result.contents.triangles, "triangle"),
                                triangles == 1 ? "is" : "are", text));
  };
  note(result.contents.double_sided_triangles,
       "double-sided, and so never culled by facing; if their backs are never seen, bake with "
       "--sides single");
  note(result.contents.posed_triangles,
       "skinned or morphed, and so culled only when the renderer gives their pose; if they are "
       "never animated, bake with --rest-pose");
  note(result.contents.deforming_triangles - result.contents.posed_triangles,
       "skinned or morphed without pose bounds, and so never culled; if they are never animated, "
       "bake with --rest-pose");
  note(result.contents.plain_order_triangles,
       fmt::format("left in plain vertex-cache order, in {} that would gain nothing from another",
                   counted(result.contents.plain_order_meshes, "mesh", "meshes")));
  note(
      result.contents.kept_order_triangles,
      "kept in the model's order, and so culled less; if blending is the reason, and your renderer "
      "does not need the order, bake with --keep-order none");
  return notes;
}

std::string size_text(std::uint64_t bytes) {
  const double kib = static_cast<double>(bytes) / 1024;
  return kib < 1024 ? fmt::format("{:.1f} KiB", kib) : fmt::format("{:.1f} MiB", kib / 1024);
}

std::string json_strings(std::span<const std::string> texts) {
  std::string list;
  for (const std::string& text : texts) {
    list.append(list.empty() ? "" : ", ").append(json_string(text));
  }
  return fmt::format("[{}]", list);
}

std::string json_object(const JobResult& result) {
  constexpr std::array statuses{"baked", "skipped", "failed"};
  const BakeJob& job = result.job;
  std::string text = fmt::format(
      R"({{"input": {}, "output": {}, "status": "{}", "seconds": {:.3f}, "warnings": {})",
      json_string(job.input.string()),
      job.output.empty() ? "null" : json_string(job.output.string()),
      statuses[static_cast<std::size_t>(result.status)], result.seconds,
      json_strings(result.warnings));
  if (result.status == Status::failed) {
    return text + fmt::format(R"(, "error": {}}})", json_string(result.error));
  }
  text += fmt::format(R"(, "notes": {})", json_strings(notes_on(result)));
  std::vector<std::string> dependencies;
  for (const auto& file : result.dependencies) dependencies.push_back(file.string());
  const Contents& contents = result.contents;
  text += fmt::format(R"(, "files_read": {}, "meshes": {}, "instances": {}, "triangles": {}, )"
                      R"("clusters": {}, "double_sided_triangles": {}, )"
                      R"("deforming_triangles": {}, "plain_order_triangles": {}, )"
                      R"("kept_order_triangles": {}, "posed_triangles": {}, "bytes": {})",
                      json_strings(dependencies), contents.meshes, contents.instances,
                      contents.triangles, contents.clusters, contents.double_sided_triangles,
                      contents.deforming_triangles, contents.plain_order_triangles,
                      contents.kept_order_triangles, contents.posed_triangles, contents.bytes);
  if (const auto& savings = result.savings) {
    text += fmt::format(R"(, "expected_culled": {:.4f})", savings->culled);
    if (savings->share) text += fmt::format(R"(, "expected_share": {:.4f})", *savings->share);
    text += fmt::format(R"(, "expected_draws": {:.1f})", savings->draws);
    if (savings->vertex_work) {
      text += fmt::format(R"(, "expected_vertex_work": {:.4f})", *savings->vertex_work);
    }
    if (savings->pose && savings->share) {
      text +=
          fmt::format(R"(, "expected_share_without_pose": {:.4f})", savings->pose->share_without);
    }
    if (const auto& pvs = savings->pvs) {
      text += fmt::format(
          R"(, "pvs": {{"cells": {}, "bytes": {}, "kept": {:.4f}, "kept_without": {:.4f}, )"
          R"("draws": {:.1f}, "wrong_pixels": {:.2f}, "worst_frame": {}}})",
          pvs->cells, pvs->bytes, pvs->savings.kept, pvs->savings.kept_without, pvs->savings.draws,
          pvs->wrong.per_million, pvs->wrong.worst);
    }
  }
  return text + "}";
}

}  // namespace

void print_messages(const JobResult& result) {
  const std::string prefix = result.job.input.string() + ": ";
  for (const std::string& warning : result.warnings) {
    print_message("warning", warning.starts_with(prefix) ? warning : prefix + warning);
  }
  for (const std::string& note : notes_on(result)) print_message("note", prefix + note);
  if (result.status == Status::failed) print_message("error", result.error);
}

void print_result(const JobResult& result) {
  if (result.status == Status::failed) return;
  const std::string names =
      printable(result.job.input.string() + " -> " + result.job.output.string());
  if (result.status == Status::skipped) {
    fmt::print("{} (unchanged, skipped)\n", names);
    return;
  }
  const Contents& contents = result.contents;
  fmt::print("{} ({}, {:.2f} s)\n  {} in {}; {}, {}\n", names, size_text(contents.bytes),
             result.seconds, counted(contents.triangles, "triangle"),
             counted(contents.clusters, "cluster"), counted(contents.meshes, "mesh", "meshes"),
             counted(contents.instances, "instance"));
  if (const auto& savings = result.savings) {
    const std::string share =
        savings->share ? fmt::format("{:.0f}% of back faces, ", 100 * *savings->share) : "";
    fmt::print("  expected share culled: {}{:.0f}% of all triangles\n", share,
               100 * savings->culled);
    const std::string work = savings->vertex_work
                                 ? fmt::format("{:.2f} of the vertex work, ", *savings->vertex_work)
                                 : "";
    fmt::print("  expected per frame: {}{}\n", work, counted(std::llround(savings->draws), "draw"));
    if (savings->pose && savings->share) {
      fmt::print("  that is in plausible poses; with no pose given, {:.0f}% of back faces\n",
                 100 * savings->pose->share_without);
    } else if (savings->pose) {
      fmt::print("  that needs a pose, and is with the joints at rest; in motion it is less\n");
    }
    if (const auto& pvs = savings->pvs) {
      fmt::print(
          "  baked visibility: keeps {:.0f}% of the triangles, not {:.0f}%, in {} ({}, {})\n",
          100 * pvs->savings.kept, 100 * pvs->savings.kept_without,
          counted(std::llround(pvs->savings.draws), "draw"), counted(pvs->cells, "cell"),
          size_text(pvs->bytes));
      fmt::print("  on views that it did not sample: {}\n", describe(pvs->wrong));
    }
  }
}

void print_totals(std::span<const JobResult> results, double seconds) {
  fmt::print("{}: {} baked, {} skipped, {} failed ({:.2f} s)\n", counted(results.size(), "model"),
             count(results, Status::baked), count(results, Status::skipped),
             count(results, Status::failed), seconds);
  for (const JobResult& result : results) {
    if (result.status == Status::failed) {
      fmt::print("  failed: {}\n", printable(result.job.input.string()));
    }
  }
}

void print_json(std::span<const JobResult> results, double seconds) {
  fmt::print(R"({{"baked": {}, "skipped": {}, "failed": {}, "seconds": {:.3f}, "assets": [)",
             count(results, Status::baked), count(results, Status::skipped),
             count(results, Status::failed), seconds);
  for (std::size_t i = 0; i < results.size(); ++i) {
    fmt::print("{}\n  {}", i == 0 ? "" : ",", json_object(results[i]));
  }
  fmt::print("\n]}}\n");
}

}  // namespace backcull::tools
