// backcull-frame-bench: what culling does to whole frames.
#include "console/arguments.hpp"
#include "console/text.hpp"
#include "failure.hpp"
#include "files/json_text.hpp"
#include "frames/frame_times.hpp"
#include "frames/occlusion.hpp"
#include "frames/visibility.hpp"
#include "harness/subject.hpp"
#include "platform/path.hpp"
#include "renderer/headless.hpp"

#ifdef BACKCULL_HAS_VISIBILITY
#include <backcull/visibility.hpp>
#endif

#ifdef BACKCULL_HAS_VULKAN
#include "frames/vulkan_frames.hpp"
#endif

#include <fmt/core.h>

namespace backcull::tools {
namespace {

struct Settings {
  FrameSettings frames;
  BakeOptions bake = benchmark_options();
  std::optional<std::string> beside;
  int size = 720;
  bool occlusion = false;
  bool json = false;
  bool vulkan = false;
  std::optional<std::uint32_t> device;
};

/// The file of the model's name in the folder that --beside gave.
Asset open_beside(const std::string& folder, const std::string& name, const Asset& ours) {
  const std::string path = (Path(folder) / (name + ".bcull")).string();
  Asset asset = value_or_throw(Asset::open(path));
  const Contents contents = contents_of(asset);
  if (!has_geometry(asset) || contents.double_sided_triangles != 0 ||
      contents.placed_triangles != contents_of(ours).placed_triangles) {
    throw std::runtime_error(path + ": not this model, baked with --sides single and geometry");
  }
  return asset;
}

/// One model's figures, as a line of text or as members of a JSON object.
std::string frame_report(const Model& model, const std::string& name, const Asset& asset,
                         const example::Target& target, const Settings& settings) {
  BakeOptions free_draws = settings.bake;
  free_draws.draw_cost = 0;
  const BakedAsset compacted = bake_asset(model, free_draws);
  std::optional<Asset> beside;
  if (settings.beside) beside = open_beside(*settings.beside, name, asset);
  const FrameFigures figures =
      time_frames({asset, compacted.asset, beside ? &*beside : nullptr}, target, settings.frames);

  const auto report = [&](const char* shader, const FrameTimes& times) {
    std::string text =
        settings.json ? fmt::format(R"("{}": {{"whole_ms": {:.4g})", shader, 1e3 * times.whole)
                      : fmt::format("{} shader {:6.1f} ms unculled", shader, 1e3 * times.whole);
    const auto add = [&](const char* key, const char* label, double seconds) {
      text += settings.json ? fmt::format(R"(, "{}": {:.4g})", key, times.whole / seconds)
                            : fmt::format(", {} {:.2f}x", label, times.whole / seconds);
    };
    add("peer_speedup", "peer", times.peer);
    add("speedup", "ours", times.ours);
    add("compacted_speedup", "compacted", times.compacted);
    if (beside) add("beside_speedup", "beside", times.beside);
    return settings.json ? text + "}" : text;
  };
  return report("trivial", figures.trivial) + ", " + report("heavy", figures.heavy);
}

std::string occlusion_report(const Asset& asset, const example::Target& target,
                             const Settings& settings) {
  const auto report = [&](const char* stage, const Tests& tests) {
    const auto [without, still, moving] = measure_occlusion(asset, target, tests, counted_views);
    if (!settings.json) {
      return fmt::format("{}: {:.0f} triangles, occluded {:.0f} at rest and {:.0f} moving", stage,
                         without, still, moving);
    }
    return fmt::format(R"("{}": {{"without": {:.1f}, "still": {:.1f}, "moving": {:.1f}}})", stage,
                       without, still, moving);
  };
  return report("clusters", {}) + ", " + report("exact", {.exact = true});
}

std::string report_on(const Model& model, const std::string& name, const example::Target& target,
                      const Settings& settings) {
  if (settings.bake.pvs) return visibility_report(model, settings.bake, target, settings.frames);
  const BakedAsset baked = bake_asset(model, settings.bake);
  return settings.occlusion ? occlusion_report(baked.asset, target, settings)
                            : frame_report(model, name, baked.asset, target, settings);
}

/// `report_for` gives a model's figures, as a line of text or as members of a JSON object.
void print_reports(const Settings& settings, const std::vector<std::string>& paths,
                   const std::string& renderer, bool software,
                   const std::function<std::string(const Model&, const std::string&)>& report_for) {
  if (!settings.json) {
    fmt::print("{}{}\n", renderer, software ? ": a software renderer, not a GPU" : "");
  }
  std::string objects;
  for (const std::string& path : paths) {
    const Model model = load_model(path);
    const std::string name = Path(path).stem().string();
    const std::string report = report_for(model, name);
    if (settings.json) {
      objects += fmt::format(R"({}{{"model": {}, "renderer": {}, "software": {}, {}}})",
                             objects.empty() ? "" : ",\n ", json_string(name),
                             json_string(renderer), software, report);
    } else {
      fmt::print("{:<20} {}\n", printable(name), report);
    }
  }
  if (settings.json) fmt::print("[{}]\n", objects);
}

void run(const Settings& settings, const std::vector<std::string>& paths) {
  if (paths.empty()) throw UsageError("name at least one model");
  if (settings.device && !settings.vulkan) throw UsageError("--device needs --vulkan");
  if (settings.vulkan) {
    if (settings.occlusion || settings.beside) {
      throw UsageError("--occlusion and --beside are for OpenGL, so leave out --vulkan");
    }
#ifdef BACKCULL_HAS_VULKAN
    const vulkan::Device device({.index = settings.device});
    const VulkanSettings chosen{settings.frames, settings.bake, settings.size, settings.json};
    return print_reports(settings, paths, device.properties().deviceName, device.is_software(),
                         [&](const Model& model, const std::string&) {
                           return vulkan_report(device, model, chosen);
                         });
#else
    throw std::runtime_error(
        "this build has no Vulkan: run `scripts/setup vulkan` and build again");
#endif
  }
  const example::HeadlessContext context;
  const example::Target target(settings.size, settings.size);
  print_reports(settings, paths, example::renderer_name(), example::is_software_renderer(),
                [&](const Model& model, const std::string& name) {
                  return report_on(model, name, target, settings);
                });
}

}  // namespace
}  // namespace backcull::tools

int main(int argc, char** argv) {
  using namespace backcull::tools;
  using Text = std::string_view;
  Settings settings;
  const std::vector<Option> options{
      {"json", nullptr, "Print an array with an object per model", set_to(settings.json, true)},
      {"occlusion", nullptr,
       "Count the triangles that occlusion saves from 64 inside views instead",
       set_to(settings.occlusion, true)},
      {"vulkan", nullptr, "Time the Vulkan example's ways to cull on the GPU instead",
       set_to(settings.vulkan, true)},
      {"device", "N", "With --vulkan: which device, from 0 (the best GPU)",
       [&](Text flag, Text text) { settings.device = parse_count(flag, text, 0, 1000); }},
#ifdef BACKCULL_HAS_VISIBILITY
      {"pvs", "EFFORT", "Measure baked visibility instead, with animated nodes taken as still",
       [&](Text flag, Text text) {
         settings.bake.pvs = backcull::pvs_baker({parse_number(flag, text)});
         settings.bake.rest_pose = settings.json = true;
       }},
      {"inside", nullptr, "With --pvs: bake for inside views, and count in those",
       [&](Text, Text) { settings.bake.viewpoints = backcull::Viewpoints::inside; }},
      {"double-sided", nullptr, "With --pvs: bake every mesh as double-sided",
       [&](Text, Text) { settings.bake.sides = backcull::Sides::double_sided; }},
#endif
      {"test-cost", "X", "Bake with this, such as the figure from `backcull calibrate`",
       [&](Text flag, Text text) { settings.bake.test_cost = parse_number(flag, text); }},
      {"draw-cost", "X", "Likewise, for the side that draws ranges",
       [&](Text flag, Text text) { settings.bake.draw_cost = parse_not_negative(flag, text); }},
      {"beside", "DIR", "Also time DIR/NAME.bcull, such as an earlier release's bake",
       [&](Text, Text text) { settings.beside = text; }},
      {"size", "N", "The square image's side, in pixels (720)", set_count(settings.size, 16384)},
      {"views", "N", "Orbit views to time (12)", set_count(settings.frames.views, 10'000)},
      {"rounds", "N", "Timings to take each median from (5)",
       set_count(settings.frames.rounds, 1000)},
      {"vertex-work", "N", "Matrix products per vertex in the heavy shader (64)",
       set_count(settings.frames.vertex_work, 4096)}};
  return run_command_line(
      {"backcull-frame-bench", "MODEL...",
       "Times frames drawn unculled, with meshoptimizer's cones and with backcull.", options,
       [&](const auto& paths) { run(settings, paths); }},
      argc, argv);
}
