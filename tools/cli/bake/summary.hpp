// What a bake produced, and what it is expected to save.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>

#include <cstdint>
#include <optional>

namespace backcull::tools {

/// Triangles and clusters are counted over distinct meshes.
struct Contents {
  std::uint64_t meshes = 0;
  std::uint64_t instances = 0;
  std::uint64_t triangles = 0;
  std::uint64_t clusters = 0;
  std::uint64_t double_sided_triangles = 0;
  std::uint64_t deforming_triangles = 0;
  std::uint64_t bytes = 0;
};

Contents contents_of(const Asset& asset);

/// Of the cluster backface test alone.
struct Savings {
  std::optional<double> share;  ///< Of back faces. Only geometry tells which those are.
  double culled = 0;            ///< As a fraction of all triangles.
};

/// From a few views in the region that the asset was baked for.
Savings expected_savings(const Asset& asset, const BakeOptions& options);

}  // namespace backcull::tools
