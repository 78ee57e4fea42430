// backcull-example: an OpenGL renderer that draws only what backcull keeps.
// This file reads the command line with the tools' helpers. renderer/ and viewer/, which cull and
// draw, need nothing but the installed library.
#include "console/arguments.hpp"
#include "console/text.hpp"
#include "files/files.hpp"
#include "measure/contents.hpp"
#include "renderer/headless.hpp"
#include "viewer/viewer.hpp"

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include <algorithm>

namespace backcull::example {
namespace {

using tools::UsageError;

struct Settings {
  ViewerOptions viewer;
  std::optional<std::string> png;
  std::optional<std::vector<double>> walk;
  int width = 1280;
  int height = 720;
};

void choose_tests(std::string_view flag, std::string_view list, Switches& switches) {
  for (const TestSwitch& test : test_switches) switches.*test.on = false;
  if (list == "none") return;
  for (const std::string_view name : tools::split_list(list, ",")) {
    const auto test = std::find_if(test_switches.begin(), test_switches.end(),
                                   [&](const TestSwitch& known) { return known.name == name; });
    if (test == test_switches.end())
      throw UsageError(fmt::format("{}: no test is named '{}'", flag, name));
    switches.*test->on = true;
  }
}

void write_png(const Asset& asset, const Settings& settings, const std::string& path) {
  const HeadlessContext context;
  const Target target(settings.width, settings.height);
  Viewer viewer(asset, settings.viewer);
  FrameStats stats = viewer.draw(target);
  if (viewer.switches().occlusion) {
    viewer.draw(target);  // Finds what is hidden, which the frame after it leaves out.
    stats = viewer.draw(target);
  }
  if (settings.walk) {
    viewer.press('F');
    viewer.rig().orbit(glm::radians((*settings.walk)[0]), glm::radians((*settings.walk)[1]));
    stats = viewer.draw(target);
  }
  target.write_png(path);
  fmt::print("Drew {} of {} in {}\n", tools::with_commas(stats.triangles),
             tools::counted(viewer.triangle_count(), "triangle"),
             tools::counted(stats.draws, "draw"));
}

void run(const Settings& settings, const std::vector<std::string>& files) {
  if (files.size() != 1) throw UsageError("name one .bcull file");
  if (settings.walk && !settings.png) throw UsageError("--walk needs --png");
  if (settings.png) tools::check_replaceable(*settings.png, std::array{backcull::Path(files[0])});
  const Result<Asset> asset = Asset::open(files[0]);
  if (!asset) throw std::runtime_error(asset.error().message);
  if (!tools::has_geometry(*asset)) {
    throw std::runtime_error(files[0] + ": baked without geometry, so there is nothing to draw");
  }
  try {
    if (settings.png) return write_png(*asset, settings, *settings.png);
    show_window(*asset, settings.viewer, "backcull: " + tools::printable(files[0]), settings.width,
                settings.height);
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

std::vector<tools::Option> options_for(Settings& settings) {
  ViewerOptions& viewer = settings.viewer;
  Switches& switches = viewer.switches;
  using tools::set_count;
  using tools::set_to;
  using Text = std::string_view;
  return {
      {"png", "FILE", "Draw one frame to a file, without a window or a display",
       [&](Text, Text text) { settings.png = text; }},
      {"width", "N", "In pixels (1280)", set_count(settings.width, 16384)},
      {"height", "N", "In pixels (720)", set_count(settings.height, 16384)},
      {"eye", "X,Y,Z", "Where the camera starts",
       [&](Text flag, Text text) { viewer.eye = tools::parse_point(flag, text); }},
      {"target", "X,Y,Z", "What it looks at (the model's centre)",
       [&](Text flag, Text text) { viewer.target = tools::parse_point(flag, text); }},
      {"tests", "LIST", "none, or some of frustum,backface,masks,exact,occlusion,small,pvs",
       [&](Text flag, Text text) { choose_tests(flag, text, switches); }},
      {"crowd", "N", "Show N copies, drawn with indirect commands",
       set_count(viewer.crowd, 1'000'000)},
      {"gpu", nullptr, "Cull in a compute shader", set_to(switches.gpu, true)},
      {"compact", nullptr, "Draw each instance once, from a compacted index buffer",
       set_to(switches.compact, true)},
      {"clusters", nullptr, "Colour each cluster", set_to(switches.clusters, true)},
      {"ortho", nullptr, "Use an orthographic camera", set_to(switches.ortho, true)},
      {"no-panel", nullptr, "Hide the counters and keys", set_to(switches.panel, false)},
      {"walk", "LEFT,UP", "With --png: freeze the culling, then orbit by these degrees",
       [&](Text flag, Text text) { settings.walk = tools::parse_numbers(flag, text, 2); }},
  };
}

}  // namespace
}  // namespace backcull::example

int main(int argc, char** argv) {
  using namespace backcull::example;
  Settings settings;
  return backcull::tools::run_command_line(
      {"backcull-example", "FILE.bcull", "Draws what backcull keeps of a baked file.",
       options_for(settings), [&](const auto& files) { run(settings, files); }},
      argc, argv);
}
