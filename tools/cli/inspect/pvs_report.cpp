#include "inspect/pvs_report.hpp"

#include "console/text.hpp"
#include "measure/contents.hpp"
#include "measure/depth_frames.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace backcull::tools {
namespace {

constexpr std::size_t pvs_view_count = 64;

// Rules of thumb; docs/inspect.md lists them.
constexpr double much_hidden = 0.33;
constexpr std::uint64_t fewest_triangles = 1000;
/// What the advice may draw, over all of its views.
constexpr std::uint64_t triangles_to_draw = 4'000'000;

}  // namespace

PvsReport make_pvs_report(const Asset& asset) {
  PvsReport report{.savings = measure_pvs(asset, pvs_cameras(asset, pvs_view_count, 1)),
                   .wrong = recorded_wrong_pixels(asset),
                   .never_seen_by_mesh = never_seen_triangles(asset),
                   .placed_triangles = contents_of(asset).placed_triangles};
  report.never_seen =
      std::reduce(report.never_seen_by_mesh.begin(), report.never_seen_by_mesh.end());
  return report;
}

std::string pvs_verdict(const PvsReport& report) {
  return fmt::format(
      "With its baked visibility a view keeps {:.0f}% of the triangles, not {:.0f}%, in {}.",
      100 * report.savings.kept, 100 * report.savings.kept_without,
      counted(std::llround(report.savings.draws), "draw"));
}

std::optional<std::string> pvs_advice(const Asset& asset, std::span<const Camera> cameras) {
  const std::uint64_t triangles = contents_of(asset).placed_triangles;
  if (!has_geometry(asset) || triangles < fewest_triangles) return std::nullopt;
  const auto views =
      static_cast<std::size_t>(std::min<std::uint64_t>(triangles_to_draw / triangles, 8));
  const double hidden = hidden_part(asset, cameras.first(std::min(views, cameras.size())));
  if (hidden < much_hidden) return std::nullopt;
  return fmt::format(
      "The model itself hides {:.0f}% of what a view keeps. If it is opaque and its parts stay "
      "still, bake with --pvs to drop much of that.",
      100 * hidden);
}

}  // namespace backcull::tools
