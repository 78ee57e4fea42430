// Baking a glTF file into another, which any viewer opens. It is part of backcull::import, and
// docs/gltf.md is its manual.
#pragma once

#include <backcull/export.h>
#include <backcull/bake.hpp>
#include <backcull/import.hpp>
#include <backcull/result.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace backcull {

/// What the user should be told, as in ImportedModel.
struct BakedGltf {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

/// Copies the glTF 2 file `source` to `output`, with its triangles reordered and their cull data in
/// the extension BACKCULL_clusters. Both paths are UTF-8. `output` ends in .glb or .vrm, or else in
/// .gltf, which also writes a .bin file of the same name. Missing folders are created. It replaces
/// neither a file of the source nor a model that is not baked, and changes nothing if it fails.
BACKCULL_API Result<BakedGltf> bake_gltf(std::string_view source, std::string_view output,
                                         const BakeOptions& options = {},
                                         const ImportOptions& import_options = {}) noexcept;

}  // namespace backcull
