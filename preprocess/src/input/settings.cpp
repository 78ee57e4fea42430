#include "input/settings.hpp"

#include "failure.hpp"
#include "layout/cull_layout.hpp"
#include "maths/affine.hpp"
#include "support/weights.hpp"

namespace backcull {
namespace {

/// A block of clusters this large still fits a group.
constexpr std::uint32_t largest_cluster = layout::max_group_triangles / layout::block_width;

void check_options(const BakeOptions& options) {
  require_argument(options.preset <= Preset::meshlets && options.sides <= Sides::double_sided &&
                       options.winding <= Winding::cw && options.viewpoints <= Viewpoints::custom &&
                       options.keep_order <= KeepOrder::none,
                   "an option has a value outside its enumeration");
  require_argument(!options.test_cost || (*options.test_cost >= 0 && is_finite(*options.test_cost)),
                   "the test cost must be a number of 0 or more");
  require_argument(!options.draw_cost || (*options.draw_cost >= 0 && is_finite(*options.draw_cost)),
                   "the draw cost must be a number of 0 or more");
  require_argument(options.position_tolerance >= 0 && is_finite(options.position_tolerance),
                   "the position tolerance must be a number of 0 or more");
  require_argument(options.max_vertices == 0 || options.max_vertices >= 3,
                   "a cluster needs room for at least 3 vertices");
  require_argument(options.mask_grid <= layout::max_mask_grid, "the mask grid must be 0 to 18");
  if (options.viewpoints != Viewpoints::custom) return;
  require_argument(!options.eyes.empty(), "custom viewpoints need at least one eye");
  for (const Vector3& eye : options.eyes) require_argument(all_finite(eye), "an eye is not finite");
}

template <class Enum>
std::string name_of(Enum value, std::initializer_list<const char*> names) {
  return names.begin()[static_cast<std::size_t>(value)];
}

}  // namespace

BakeSettings resolve_settings(const BakeOptions& options) {
  check_options(options);
  const bool packed = options.preset == Preset::meshlets;
  const bool meshlets = packed || options.meshlets;
  const auto or_else = [](std::uint32_t value, std::uint32_t fallback) {
    return value != 0 ? value : fallback;
  };
  const BakeSettings settings{
      .test_cost =
          static_cast<float>(std::min(options.test_cost.value_or(weights::test_cost), 1e9)),
      .draw_cost =
          static_cast<float>(std::min(options.draw_cost.value_or(weights::draw_cost), 1e9)),
      .max_triangles =
          std::min(or_else(options.max_triangles, meshlets ? 124 : weights::cluster_triangles),
                   largest_cluster),
      .max_vertices = or_else(options.max_vertices, meshlets ? 64 : 3 * largest_cluster),
      // A mask code has no room for doubt about its triangle's plane.
      .mask_grid = options.position_tolerance > 0 ? 0 : options.mask_grid,
      .packed = packed,
      .meshlets = meshlets,
      .gpu_clusters = packed || options.gpu_clusters};
  require_argument(!meshlets || settings.max_vertices <= 256,
                   "meshlets have 8-bit indices, so at most 256 vertices");
  return settings;
}

BakeSettings settings_for_poses(BakeSettings settings, const BakeOptions& options) {
  if (!options.draw_cost)
    settings.draw_cost = std::min(settings.draw_cost, weights::posed_draw_cost);
  return settings;
}

std::vector<std::pair<std::string, std::string>> describe_settings(
    const BakeOptions& options, const BakeSettings& settings,
    std::span<const std::pair<std::string, std::string>> findings) {
  std::vector<std::pair<std::string, std::string>> properties{
      {"baker", "backcull " BACKCULL_VERSION},
      {"preset", name_of(options.preset, {"ranges", "meshlets"})},
      {"sides", name_of(options.sides, {"auto", "single", "double"})},
      {"winding", name_of(options.winding, {"ccw", "cw"})},
      {"rest-pose", options.rest_pose ? "true" : "false"},
      {"views", name_of(options.viewpoints, {"around", "inside", "custom"})},
      {"test-cost", number_text(settings.test_cost)},
      {"draw-cost", number_text(settings.draw_cost)},
      {"max-vertices", std::to_string(std::min(settings.max_vertices, 3 * settings.max_triangles))},
      {"max-triangles", std::to_string(settings.max_triangles)},
      {"mask-grid", std::to_string(settings.mask_grid)}};
  if (options.position_tolerance > 0) {
    properties.emplace_back("position-tolerance", number_text(options.position_tolerance));
  }
  if (options.keep_order != KeepOrder::blended) {
    properties.emplace_back("keep-order", name_of(options.keep_order, {"blended", "all", "none"}));
  }
  properties.insert(properties.end(), findings.begin(), findings.end());
  properties.insert(properties.end(), options.properties.begin(), options.properties.end());
  return properties;
}

}  // namespace backcull
