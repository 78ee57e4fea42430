// An asset that JavaScript holds.
#pragma once

#include <backcull/asset.hpp>

#include <cstdlib>
#include <memory>
#include <vector>

namespace backcull::web {

struct OpenAsset {
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };
  struct Geometry {
    std::vector<float> positions;
    std::vector<std::uint32_t> indices;
  };

  std::unique_ptr<std::byte, Free> bytes;
  Asset asset;
  /// The asset's own, but with any geometry that they have been given.
  std::vector<Mesh> meshes;
  std::vector<std::shared_ptr<const Geometry>> given;  ///< By mesh.
};

/// A scene holds copies of these, so JavaScript may dispose of things in any order.
using AssetHandle = std::shared_ptr<OpenAsset>;

}  // namespace backcull::web
