// What a baked file holds.
#pragma once

#include <backcull/asset.hpp>

#include <cstdint>
#include <string_view>

namespace backcull::tools {

/// Triangles and clusters are counted over distinct meshes.
struct Contents {
  std::uint64_t meshes = 0;
  std::uint64_t instances = 0;
  std::uint64_t triangles = 0;
  std::uint64_t placed_triangles = 0;  ///< Over the instances.
  std::uint64_t clusters = 0;
  std::uint64_t cluster_bytes = 0;
  std::uint64_t double_sided_triangles = 0;
  std::uint64_t deforming_triangles = 0;
  std::uint64_t posed_triangles = 0;  ///< Those of the deforming ones that have pose bounds.
  std::uint64_t plain_order_meshes = 0;
  std::uint64_t plain_order_triangles = 0;
  std::uint64_t kept_order_triangles = 0;
  std::uint64_t bytes = 0;
};

Contents contents_of(const Asset& asset);

/// Whether every mesh has its indices and positions.
bool has_geometry(const Asset& asset);
/// Whether any mesh has normal masks.
bool has_masks(const Asset& asset);

/// The value that the baker recorded for `key`, or nothing.
std::string_view setting(const Asset& asset, std::string_view key);

}  // namespace backcull::tools
