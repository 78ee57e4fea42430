// What a bake is expected to save, and whether it will show the wrong side.
#pragma once

#include "measure/pvs_figures.hpp"
#include "measure/tally.hpp"

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>

#include <optional>
#include <string>

namespace backcull::tools {

struct PvsSummary {
  PvsSavings savings;
  WrongPixels wrong;
  std::uint64_t cells = 0;
  std::uint64_t bytes = 0;
};

/// Of the cluster backface test alone, but for `pvs`.
struct Savings {
  std::optional<double> share;  ///< Of back faces. Only geometry tells which those are.
  double culled = 0;            ///< As a fraction of all triangles.
  double draws = 0;
  std::optional<double> vertex_work;  ///< It needs geometry too.
  std::optional<PvsSummary> pvs;
  std::optional<PoseTally> pose;  ///< If the figures above take some meshes to be posed.
};

/// From a few views in the region that the asset was baked for.
Savings expected_savings(const Asset& asset, const BakeOptions& options);

/// Which triangles take no part in baked visibility, and why.
std::vector<std::string> pvs_notes(const Model& model, const BakeOptions& options);

/// If a skin's weights do not sum to one.
std::optional<std::string> weight_sum_warning(const Model& model, const BakeOptions& options);

/// If closed meshes that are drawn from one side face inwards.
std::optional<std::string> inside_out_warning(const Model& model, const BakeOptions& options);

}  // namespace backcull::tools
