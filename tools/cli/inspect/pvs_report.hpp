// What `backcull inspect` finds out about baked visibility, or about the lack of it.
#pragma once

#include "measure/pvs_figures.hpp"

#include <optional>
#include <string>

namespace backcull::tools {

struct PvsReport {
  PvsSavings savings;
  WrongPixels wrong;  ///< As the bake recorded it.
  std::vector<std::uint64_t> never_seen_by_mesh;
  std::uint64_t never_seen = 0;  ///< Placed triangles.
  std::uint64_t placed_triangles = 0;
};

/// The asset must have baked visibility.
PvsReport make_pvs_report(const Asset& asset);

/// A sentence on what it saves.
std::string pvs_verdict(const PvsReport& report);

/// For an asset without it: a sentence that suggests it, if much is hidden in these views.
std::optional<std::string> pvs_advice(const Asset& asset, std::span<const Camera> cameras);

}  // namespace backcull::tools
