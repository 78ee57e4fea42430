// The flags of `backcull calibrate`.
#include "calibrate/calibrate.hpp"
#include "cli11.hpp"
#include "commands.hpp"
#include "console/console.hpp"
#include "console/text.hpp"

#include <backcull/cull.hpp>

#include <fmt/core.h>

#include <cmath>

namespace backcull::tools {
namespace {

constexpr const char* triangle_time_flag = "--triangle-time";
constexpr const char* draw_time_flag = "--draw-time";

void run_calibrate(std::optional<double> triangle_ns, std::optional<double> draw_ns) {
  // The lower limit, a femtosecond, keeps t/r finite.
  if (triangle_ns && !(std::isfinite(*triangle_ns) && *triangle_ns >= 1e-6)) {
    throw CLI::ValidationError(triangle_time_flag, "needs a positive number of nanoseconds");
  }
  // The upper limit, a thousand seconds, does the same for d/r.
  if (draw_ns && !(*draw_ns >= 0 && *draw_ns <= 1e12)) {
    throw CLI::ValidationError(draw_time_flag, "needs a number of nanoseconds, 0 or more");
  }
  const Calibration result = calibrate(triangle_ns, draw_ns);
  fmt::print("t = {:.3g} ns per cluster, on {}\n", result.cluster_ns, instruction_set());
  if (!result.triangle_ns) {
    throw std::runtime_error(
        fmt::format("cannot time drawing ({}); give your renderer's time per triangle with {} NS",
                    result.draw_error, triangle_time_flag));
  }
  fmt::print("r = {:.3g} ns per triangle, {}\n", *result.triangle_ns,
             triangle_ns ? "as given" : "on " + printable(result.renderer));
  if (result.draw_ns) {
    fmt::print("d = {:.0f} ns per draw, {}\n", *result.draw_ns,
               draw_ns ? "as given" : "on the same");
    fmt::print("Bake with --draw-cost {:.0f} for ranges, or 0 for a compacted index buffer\n",
               *result.draw_ns / *result.triangle_ns);
  } else {
    fmt::print("For a draw cost, give the same renderer's time per draw with {} NS\n",
               draw_time_flag);
  }
  fmt::print("Bake with --test-cost {:.3g}\n", result.cluster_ns / *result.triangle_ns);
  if (result.software) {
    print_message("warning", fmt::format("this is a software renderer, and a GPU's r is far less; "
                                         "to bake for one, give its times with {} NS and {} NS",
                                         triangle_time_flag, draw_time_flag));
  }
}

}  // namespace

void add_calibrate_command(CLI::App& root) {
  CLI::App* command =
      root.add_subcommand("calibrate", "Measure the --test-cost and --draw-cost for this machine");
  struct Times {
    std::optional<double> triangle;
    std::optional<double> draw;
  };
  const auto given = std::make_shared<Times>();
  const auto add_time = [&](const char* flag, std::optional<double>& time, const char* help) {
    command
        ->add_option_function<double>(
            flag, [&time](double value) { time = value; }, help)
        ->type_name("NS");
  };
  add_time(triangle_time_flag, given->triangle,
           "Your renderer's time per back-facing triangle, in nanoseconds. Without it, a simple "
           "shader is timed through OpenGL");
  add_time(draw_time_flag, given->draw, "Its time for one more draw, in nanoseconds");
  command->callback([given] { run_calibrate(given->triangle, given->draw); });
}

}  // namespace backcull::tools
