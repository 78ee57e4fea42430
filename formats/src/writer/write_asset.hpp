// The writer of .bcull files. This folder is compiled into the baker, so that a renderer links the
// reader alone.
#pragma once

#include <backcull/asset.hpp>

#include <span>
#include <vector>

namespace backcull::file {

/// Returns an empty vector with room for this many bytes.
using Allocate = std::vector<std::byte> (*)(std::size_t);

/// The file that Asset::open_memory() turns back into these values. It is exported for the writer
/// of glTF.
BACKCULL_API std::vector<std::byte> write_asset(std::span<const Mesh> meshes,
                                                std::span<const Instance> instances,
                                                std::span<const Property> properties,
                                                Allocate allocate = nullptr);

}  // namespace backcull::file
