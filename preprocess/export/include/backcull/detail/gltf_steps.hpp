// For the backcull command alone, which reads models in one process and bakes them in another. None
// of this is promised to stay.
#pragma once

#include <backcull/gltf.hpp>

#include <cstddef>
#include <cstdint>

namespace backcull::detail {

/// Whether the path's extension asks for glTF output.
BACKCULL_API bool names_gltf(std::string_view output);
/// The .bin file that goes with a .gltf output; empty for any other.
BACKCULL_API std::string binary_beside(std::string_view output);

struct GltfPrimitive {
  std::uint32_t mesh = 0;        ///< The file's.
  std::uint32_t primitive = 0;   ///< Among that mesh's.
  std::uint32_t model_mesh = 0;  ///< Primitives that are alike have the same one.
};

struct ImportedGltf : ImportedModel {
  std::vector<GltfPrimitive> primitives;
};

/// The first half of bake_gltf(). The model has the primitives of every scene.
BACKCULL_API Result<ImportedGltf> import_gltf(std::string_view source, const ImportOptions& options,
                                              KeepOrder keep_order) noexcept;

struct WrittenGltf : BakedGltf {
  std::vector<std::byte> asset;  ///< The same bake as a .bcull file with geometry.
  std::uint64_t file_bytes = 0;
};

/// The second half. Its warnings and notes follow those of the first.
BACKCULL_API Result<WrittenGltf> write_gltf(const ImportedGltf& imported, std::string_view output,
                                            const BakeOptions& options) noexcept;

struct OpenedGltf {
  std::vector<std::byte> asset;  ///< A .bcull file.
  std::uint64_t file_bytes = 0;  ///< With the buffers' files.
  std::vector<std::string> warnings;
  bool stale = false;  ///< Some of the cull data no longer fits the file, and was left out.
};

/// The default scene of a baked file, with its cull data and its triangles. A primitive without
/// cull data that fits it is a deforming mesh with no checksum, and so is drawn whole.
BACKCULL_API Result<OpenedGltf> open_gltf(std::string_view path) noexcept;

struct IntactGltf {
  std::vector<std::byte> cull_data;
  std::uint64_t file_bytes = 0;
  std::uint64_t instances = 0;  ///< Of the default scene.
};

/// The cull data of `output`, if no byte has changed since a bake wrote it, and its URIs would
/// lead to the folder of `source`.
BACKCULL_API Result<IntactGltf> open_intact_gltf(std::string_view output,
                                                 std::string_view source) noexcept;

}  // namespace backcull::detail
