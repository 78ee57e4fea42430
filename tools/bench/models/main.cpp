// backcull-bench: backcull against meshoptimizer's cones, in one run.
#include "console/arguments.hpp"
#include "console/text.hpp"
#include "models/bake_stages.hpp"
#include "models/crowd.hpp"
#include "models/headline.hpp"
#include "models/meshlets.hpp"
#include "models/polygons.hpp"
#include "models/scaling.hpp"
#include "models/stages.hpp"
#include "models/variants.hpp"
#include "platform/path.hpp"
#include "poses/poses.hpp"
#include "scenes/streaming.hpp"
#include "scenes/unions.hpp"

#include <backcull/cull.hpp>

#include <fmt/core.h>
#include <meshoptimizer.h>
#include <nlohmann/json.hpp>

#include <set>

namespace backcull::tools {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* summary =
    "Measures backcull and meshoptimizer's cones side by side, with every mesh single-sided.\n"
    "docs/performance.md defines the figures. Each part adds a member to the JSON.";

/// The options that were given, with their dashes.
using Flags = std::set<std::string>;

Json bench_model(const std::string& path, const Flags& flags, const BakeOptions& options) {
  const Model model = load_model(path);
  const BakedAsset baked = bake_asset(model, options);
  const Asset& asset = baked.asset;
  const std::vector<Camera> orbit = orbit_cameras(asset.box(), counted_views);
  const Peer peer = Peer::best(asset, orbit);

  Json figures{{"model", Path(path).stem().string()},
               {"instruction_set", instruction_set()},
               {"meshoptimizer", MESHOPTIMIZER_VERSION}};
  figures.update(bench_headline(model, options, asset, peer));
  if (flags.contains("--variants")) figures["variants"] = bench_variants(model, asset, peer);
  if (flags.contains("--stages")) figures["stages"] = bench_stages(asset, orbit);
  if (flags.contains("--bake")) figures["bake"] = bench_bake_stages(model);
  if (flags.contains("--meshlets")) figures["meshlets"] = bench_meshlets(model, asset, peer);
  if (flags.contains("--boxes")) {
    figures["boxes"] = bench_boxes(asset, inside_cameras(asset.box(), counted_views));
  }
  if (flags.contains("--path")) figures["path"] = bench_camera_path(model, asset);
  if (flags.contains("--crowd")) {
    for (const std::size_t count : {50'000, 500'000}) {
      figures["crowd"].push_back(bench_crowd(asset.meshes().front(), count));
    }
  }
  return figures;
}

Json bench_scene_use(const std::string& path, const Flags& flags, const BakeOptions& options) {
  const BakedAsset baked = bake_asset(load_model(path), options);
  Json figures{{"model", Path(path).stem().string()}, {"instruction_set", instruction_set()}};
  if (flags.contains("--unions")) figures.update(bench_unions(baked.asset));
  if (flags.contains("--streaming")) {
    for (const std::size_t count : {10'000, 500'000}) {
      figures["sizes"].push_back(bench_streaming(baked.asset.meshes().front(), count));
    }
  }
  return figures;
}

void print_row(const Json& figures) {
  const auto number = [&](const char* key) { return figures.at(key).get<double>(); };
  fmt::print(
      "{:<22.22} {:>9.0f} {:>6.1f}% {:>6.1f}% {:>6.0f} {:>11.2f} {:>8.2f} {:>11.1f}x {:>9.2f}\n",
      printable(figures.at("model").get<std::string>()), number("placed_triangles"),
      100 * number("share"), 100 * number("peer_share"), number("draws"), number("vertex_work"),
      number("unculled"), number("cull_speedup"), number("bake_time_ratio"));
}

void print_json(const Json& figures) {
  fmt::print("{}\n", figures.dump(1, ' ', false, Json::error_handler_t::replace));
}

void run(const Flags& flags, const BakeOptions& options, const std::vector<std::string>& paths) {
  if (flags.contains("--polygons")) {
    if (!paths.empty() || flags.contains("--generated")) throw UsageError("--polygons runs alone");
    return print_json({{"polygons", bench_polygons()}});
  }
  if (flags.contains("--generated") != paths.empty()) {
    throw UsageError("name some models, or else --generated");
  }
  if (paths.empty()) {
    return print_json({{"scaling", bench_scaling()}, {"depth_pyramid", bench_depth_pyramid()}});
  }
  if (flags.empty()) {
    fmt::print("{:<22} {:>9} {:>7} {:>7} {:>6} {:>11} {:>8} {:>12} {:>9}\n", "model", "triangles",
               "share", "peer's", "draws", "vertex work", "unculled", "cull speedup", "bake time");
    for (const std::string& path : paths) print_row(bench_model(path, flags, options));
    return;
  }
  Json models = Json::array();
  for (const std::string& path : paths) {
    const bool scene_use = flags.contains("--unions") || flags.contains("--streaming");
    models.push_back(flags.contains("--poses") ? bench_poses(path, options)
                     : scene_use               ? bench_scene_use(path, flags, options)
                                               : bench_model(path, flags, options));
  }
  print_json(models);
}

}  // namespace
}  // namespace backcull::tools

int main(int argc, char** argv) {
  using namespace backcull::tools;
  Flags flags;
  backcull::BakeOptions bake = benchmark_options();
  const auto given = [&](std::string_view flag, std::string_view) { flags.emplace(flag); };
  const std::vector<Option> options{
      {"json", nullptr, "Print an array with an object per model, as any part does", given},
      {"draw-cost", "X", "Bake with this for the main figures; the parts bake as they need",
       [&](std::string_view flag, std::string_view text) {
         bake.draw_cost = parse_not_negative(flag, text);
       }},
      {"generated", nullptr, "Without models: the bake's time and memory on generated meshes",
       given},
      {"polygons", nullptr, "Without models: how the time to cut a concave polygon grows", given},
      {"poses", nullptr, "Instead of all else: glTF models in poses from their own clips", given},
      {"unions", nullptr, "Instead of all else: stereo pairs and cube maps in one call", given},
      {"streaming", nullptr, "Instead of all else: changing a scene of the first mesh", given},
      {"variants", nullptr, "Part: instruction sets, no hierarchy, origins, baselines, costs",
       given},
      {"stages", nullptr, "Part: masks and the exact test", given},
      {"bake", nullptr, "Part: the time of each stage of the bake", given},
      {"meshlets", nullptr, "Part: the meshlet preset", given},
      {"boxes", nullptr, "Part: bounding boxes against spheres", given},
      {"path", nullptr, "Part: baking for a camera path", given},
      {"crowd", nullptr, "Part: 50,000 and 500,000 instances of the first mesh", given}};
  return run_command_line({"backcull-bench", "MODEL...", summary, options,
                           [&](const auto& paths) { run(flags, bake, paths); }},
                          argc, argv);
}
