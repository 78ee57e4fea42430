// Opening what `bake` wrote, for the commands that read it.
#pragma once

#include <backcull/asset.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace backcull::tools {

struct BakedFile {
  std::shared_ptr<const std::vector<std::byte>> memory;  ///< What `asset` reads, if not its own.
  Asset asset;
  std::optional<std::uint64_t> gltf_bytes;  ///< For a glTF file: its size with its buffers.
  bool stale = false;  ///< Some of its cull data no longer fits it, and was left out.
};

/// Opens a .bcull file or a baked glTF file, and prints any warnings. Throws an error that names
/// it.
BakedFile open_baked_file(const std::string& path);

}  // namespace backcull::tools
