// BakeOptions, checked and with the preset applied.
#pragma once

#include <backcull/bake.hpp>

#include <array>
#include <charconv>

namespace backcull {

struct BakeSettings {
  float test_cost;
  float draw_cost;
  std::uint32_t max_triangles;
  std::uint32_t max_vertices;
  std::uint32_t mask_grid;
  bool packed;  ///< Clusters are packed as full as the limits allow, instead of merged by cost.
  bool meshlets;
  bool gpu_clusters;
};

/// Throws if an option is out of its range.
BakeSettings resolve_settings(const BakeOptions& options);

/// The same for a mesh that is culled by its pose, which has a default draw cost of its own.
BakeSettings settings_for_poses(BakeSettings settings, const BakeOptions& options);

/// A number as a property's value: by default, the shortest text that reads back as it.
std::string number_text(auto value, auto... format) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

/// The settings as a file records them, then the bake's `findings`, and then the caller's own
/// properties.
std::vector<std::pair<std::string, std::string>> describe_settings(
    const BakeOptions& options, const BakeSettings& settings,
    std::span<const std::pair<std::string, std::string>> findings);

}  // namespace backcull
