#include "inspect/pose_report.hpp"

#include "console/text.hpp"
#include "poses/pose_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

namespace backcull::tools {
namespace {

constexpr std::size_t joints_per_mesh_shown = 12;

/// Without repeats, on lines that fit a terminal.
std::string names_text(std::string_view title, std::vector<std::string> names, std::size_t limit) {
  constexpr std::size_t width = 98;
  std::set<std::string> seen;
  std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
  if (names.empty()) return "";
  std::string text;
  std::string line = fmt::format("  {} ({}):", title, with_commas(names.size()));
  if (names.size() > limit) {
    names[limit] = fmt::format("and {} more; --json lists all", with_commas(names.size() - limit));
    names.resize(limit + 1);
  }
  for (const std::string& name : names) {
    if (line.size() + name.size() >= width) text += std::exchange(line, "   ") + "\n";
    line += " " + name + (&name == &names.back() ? "" : ",");
  }
  return text + line + "\n";
}

}  // namespace

std::string pose_text(const Report& report, std::size_t mesh_limit) {
  if (!report.pose) return "";
  const Tally& tally = report.pose->posed;
  std::string text =
      fmt::format("\nSkinned and morphed meshes ({})\n  {}\n",
                  counted(report.total.posed_triangles, "triangle"), report.pose_note());
  text += "  These alone: ";
  if (report.has_geometry) {
    text += fmt::format("a share of {:.1f}%, a vertex work of {:.2f}, ", 100 * tally.share(),
                        tally.vertex_work());
  }
  text +=
      fmt::format("{:.1f}% kept, in {:.1f} draws.\n", 100 * tally.kept(), tally.draws_per_view());
  if (report.has_geometry) {
    text += fmt::format("  With no pose they are kept whole, and the file's share is {:.1f}%.\n",
                        100 * report.pose->share_without);
  }

  std::vector<std::string> joints;
  std::vector<std::string> morphed;
  for (std::size_t m = 0; m < report.asset.meshes().size(); ++m) {
    const Mesh& mesh = report.asset.meshes()[m];
    for (const std::string& name : joint_names(mesh)) {
      joints.push_back(fmt::format("\"{}\"", printable(name)));
    }
    if (mesh.morph_weights.empty()) continue;
    morphed.push_back(fmt::format("\"{}\" with {}", printable(morph_name(report.asset, m)),
                                  counted(mesh.morph_weights.size(), "weight")));
  }
  const std::size_t joint_limit = joints_per_mesh_shown * std::min(mesh_limit, joints.size());
  return text + names_text("Joints", std::move(joints), joint_limit) +
         names_text("Morphed meshes", std::move(morphed), mesh_limit);
}

}  // namespace backcull::tools
