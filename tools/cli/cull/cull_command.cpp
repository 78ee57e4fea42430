#include "cull/cull_command.hpp"

#include "baked_file.hpp"
#include "console/console.hpp"
#include "console/text.hpp"
#include "cull/obj_export.hpp"
#include "failure.hpp"
#include "files/files.hpp"
#include "measure/contents.hpp"
#include "measure/tally.hpp"
#include "mesh.hpp"
#include "poses/apply_pose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

namespace backcull::tools {
namespace {

/// One view's totals, or their sum over views.
struct DrawTotals {
  std::uint64_t triangles = 0;
  std::uint64_t drawn = 0;
  std::uint64_t draws = 0;
};

std::array<std::pair<std::string_view, std::uint64_t>, 6> rejections(const Counters& counters) {
  return {{{"frustum", counters.rejected_by_frustum},
           {"backface", counters.rejected_by_backface},
           {"masks", counters.rejected_by_masks},
           {"exact", counters.rejected_by_exact},
           {"size", counters.rejected_by_size},
           {"pvs", counters.rejected_by_pvs}}};
}

struct PvsStateText {
  std::string_view key;
  std::string_view reason;  ///< Why the test is off, if that depends on the view.
};

/// By PvsState.
constexpr std::array<PvsStateText, 8> pvs_states{
    {{"on"},
     {"not_asked"},
     {"not_baked"},
     {"no_cell", "the eye is in no cell"},
     {"near_plane", "the near plane may cut the model"},
     {"clip_plane", "a clip plane or a portal cuts the model"},
     {"other_side", "front faces are culled"},
     {"moved", "a part has moved"}}};

std::vector<ViewSpec> gather_specs(const CullRequest& request) {
  const ViewSpec& flags = request.view;
  if (const auto mistake = find_mistake(flags)) throw UsageError(*mistake);
  if (request.views_file.empty()) return {flags};
  std::vector<ViewSpec> specs = read_views_file(request.views_file);
  for (ViewSpec& spec : specs) {
    if (spec.clip_planes.empty()) spec.clip_planes = flags.clip_planes;
    if (spec.portals.empty()) spec.portals = flags.portals;
    if (!spec.min_pixels) spec.min_pixels = flags.min_pixels;
    if (!spec.viewport) spec.viewport = flags.viewport;
    if (!spec.join_gap) spec.join_gap = flags.join_gap;
    if (!spec.cull_face) spec.cull_face = flags.cull_face;
    if (!spec.clamp_near) spec.clamp_near = flags.clamp_near;
    if (!spec.clamp_far) spec.clamp_far = flags.clamp_far;
  }
  return specs;
}

/// Finds every bad view before anything is printed.
std::vector<View> make_views(std::span<const ViewSpec> specs, const Box& box,
                             const CullRequest& request) {
  std::vector<View> views;
  try {
    for (const ViewSpec& spec : specs)
      views.push_back(make_view(spec, box, request.tests.value_or(TestList{})));
  } catch (const std::runtime_error& error) {
    if (request.views_file.empty()) throw UsageError(fmt::format("the view: {}", error.what()));
    throw std::runtime_error(
        fmt::format("{}: view {}: {}", request.views_file.string(), views.size(), error.what()));
  }
  return views;
}

void warn_of_idle_tests(const Asset& asset, const CullRequest& request) {
  const std::string name = request.file.string();
  const Tests tests = request.tests.value_or(TestList{}).tests;
  if (tests.masks && !has_masks(asset)) {
    print_message("warning", name + " has no masks, so the masks test rejects nothing");
  }
  if (tests.pvs && asset.pvs() == nullptr) {
    print_message("warning", name + " was baked without --pvs, so the pvs test rejects nothing");
  }
  if (tests.exact && !has_geometry(asset)) {
    print_message("warning", name + " has no geometry, so the exact test rejects nothing");
  } else if (tests.exact && std::ranges::none_of(asset.meshes(), has_exact_geometry)) {
    print_message("warning", name + " has a position tolerance, so the exact test rejects nothing");
  }
}

/// Three tests need both a place in --tests and a setting in the view.
void warn_of_idle_settings(std::span<const ViewSpec> specs, const TestList& list, bool list_given) {
  const auto check = [&](std::string_view test, bool listed, std::string_view setting, auto has) {
    const bool set = std::any_of(specs.begin(), specs.end(), has);
    if (set && !listed) {
      print_message("warning", fmt::format("--tests lacks {}, so {} is ignored", test, setting));
    } else if (!set && listed && list_given) {
      print_message("warning",
                    fmt::format("no view has {}, so the {} test rejects nothing", setting, test));
    }
  };
  check("clip", list.clip, "a clip plane",
        [](const ViewSpec& spec) { return !spec.clip_planes.empty(); });
  check("portals", list.portals, "a portal",
        [](const ViewSpec& spec) { return !spec.portals.empty(); });
  check("small", list.small, "a minimum size",
        [](const ViewSpec& spec) { return spec.min_pixels.has_value(); });
}

PosedScene scene_for(const Asset& asset, const CullRequest& request) {
  if (request.pose_file.empty()) return PosedScene(asset);
  const std::string prefix = request.pose_file.string() + ": ";
  const std::string bytes = read_small_file(request.pose_file);
  try {
    const PoseSpec pose = value_or_throw(parse_pose(bytes));
    PosedScene scene = apply_pose(asset, pose);
    for (const std::string& warning : pose_warnings(scene, pose)) {
      print_message("warning", prefix + warning);
    }
    return scene;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(prefix + error.what());
  }
}

void write_obj(const PosedScene& scene, std::span<const Draw> draws, const CullRequest& request) {
  if (!has_geometry(scene.asset())) {
    throw std::runtime_error(request.file.string() + ": --obj needs geometry, and it has none");
  }
  check_replaceable(request.obj, std::array{request.file, request.views_file, request.pose_file});
  write_output(request.obj, obj_text(scene, draws));
}

std::string describe(const DrawTotals& totals) {
  return fmt::format("kept {} of {} ({:.1f}%) in {}", with_commas(totals.drawn),
                     counted(totals.triangles, "triangle"),
                     100 * ratio(totals.drawn, totals.triangles), counted(totals.draws, "draw"));
}

void print_text(std::size_t index, const DrawTotals& totals, const Counters& counters,
                const PvsStateText& pvs) {
  fmt::print("view {}: {}\n", index, describe(totals));
  if (!pvs.reason.empty()) fmt::print("  pvs is off: {}\n", pvs.reason);
  for (const auto& [test, triangles] : rejections(counters)) {
    if (triangles > 0) fmt::print("  rejected by {:<10}{:>13}\n", test, with_commas(triangles));
  }
  if (totals.drawn > counters.triangles_kept) {
    fmt::print("  {:<22}{:>13}\n", "kept to join ranges",
               with_commas(totals.drawn - counters.triangles_kept));
  }
  fmt::print("  visited {} and tested {}\n", counted(counters.nodes_visited, "node"),
             counted(counters.clusters_tested, "cluster"));
}

void print_json(std::size_t index, std::span<const Draw> draws, const DrawTotals& totals,
                const Counters& counters, const PvsStateText& pvs) {
  std::string ranges;
  std::string mirrored;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const Draw& draw = draws[i];
    fmt::format_to(std::back_inserter(ranges), "{}[{}, {}, {}]", i == 0 ? "" : ", ", draw.instance,
                   draw.range.first_triangle, draw.range.triangle_count);
    if (draw.mirrored && (i == 0 || draws[i - 1].instance != draw.instance)) {
      mirrored += fmt::format("{}{}", mirrored.empty() ? "" : ", ", draw.instance);
    }
  }
  fmt::print(R"({}  {{"ranges": [{}], "mirrored": [{}], "triangles_drawn": {}, "counters": )"
             R"({{"nodes_visited": {}, "clusters_tested": {}, "triangles_kept": {})",
             index == 0 ? "" : ",\n", ranges, mirrored, totals.drawn, counters.nodes_visited,
             counters.clusters_tested, counters.triangles_kept);
  for (const auto& [test, triangles] : rejections(counters)) {
    fmt::print(R"(, "rejected_by_{}": {})", test, triangles);
  }
  fmt::print(R"(}}, "pvs": "{}"}})", pvs.key);
}

}  // namespace

void run_cull(const CullRequest& request) {
  const std::vector<ViewSpec> specs = gather_specs(request);
  const BakedFile file = open_baked_file(request.file.string());
  const Asset& asset = file.asset;
  const PosedScene posed = scene_for(asset, request);
  const Scene& scene = posed.scene();
  const std::vector<View> views = make_views(specs, posed.box(), request);
  if (!file.stale) warn_of_idle_tests(asset, request);
  const TestList list = request.tests.value_or(TestList{});
  warn_of_idle_settings(specs, list, request.tests.has_value());
  if (!request.obj.empty()) write_obj(posed, cull_scene(scene, views[0], list.tests), request);

  const std::uint64_t triangles = contents_of(asset).placed_triangles;
  if (request.json) {
    fmt::print("{{\"instruction_set\": \"{}\", \"triangles\": {}, \"views\": [\n",
               instruction_set(), triangles);
  }
  DrawTotals sum;
  for (std::size_t i = 0; i < views.size(); ++i) {
    // Counting takes a slower path, and the ranges should be those that a renderer gets.
    const std::vector<Draw> draws = cull_scene(scene, views[i], list.tests);
    Counters counters;
    cull_scene(scene, views[i], list.tests, &counters);
    DrawTotals totals{.triangles = triangles, .draws = draws.size()};
    for (const Draw& draw : draws) totals.drawn += draw.range.triangle_count;
    const PvsStateText& pvs =
        pvs_states[static_cast<std::size_t>(find_cell(asset, views[i]).state)];
    if (request.json) {
      print_json(i, draws, totals, counters, pvs);
    } else {
      print_text(i, totals, counters, pvs);
    }
    sum = {sum.triangles + triangles, sum.drawn + totals.drawn, sum.draws + totals.draws};
  }
  if (request.json) {
    fmt::print("\n]}}\n");
    return;
  }
  if (views.size() > 1) fmt::print("all {} views: {}\n", views.size(), describe(sum));
  fmt::print("instruction set: {}\n", instruction_set());
}

}  // namespace backcull::tools
