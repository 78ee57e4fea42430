// What a bake is expected to save, and whether it will show the wrong side.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>

#include <optional>
#include <string>

namespace backcull::tools {

/// Of the cluster backface test alone.
struct Savings {
  std::optional<double> share;  ///< Of back faces. Only geometry tells which those are.
  double culled = 0;            ///< As a fraction of all triangles.
  double draws = 0;
  std::optional<double> vertex_work;  ///< It needs geometry too.
};

/// From a few views in the region that the asset was baked for.
Savings expected_savings(const Asset& asset, const BakeOptions& options);

/// If closed meshes that are drawn from one side face inwards.
std::optional<std::string> inside_out_warning(const Model& model, const BakeOptions& options);

}  // namespace backcull::tools
