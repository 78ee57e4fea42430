// The extension's name, and what this folder borrows from the reader of glTF.
#pragma once

#include <backcull/detail/gltf_steps.hpp>

#include "gltf/gltf_file.hpp"
#include "gltf/gltf_primitive.hpp"
#include "layout/file_header.hpp"
#include "text/text.hpp"

namespace backcull::exporting {

inline constexpr const char* extension_name = "BACKCULL_clusters";
inline constexpr const char* draco_name = "KHR_draco_mesh_compression";
inline const std::string_view bcull_magic(reinterpret_cast<const char*>(file::magic.data()),
                                          file::magic.size());

using detail::GltfPrimitive;
using importing::Accessor;
using importing::concat;
using importing::counted;
using importing::fail;
using importing::GltfFile;
using importing::ImportContext;
using importing::Json;
using importing::Scalar;

inline Json find_primitive(const GltfFile& file, const GltfPrimitive& place) {
  return file["meshes"].item(place.mesh)["primitives"].item(place.primitive);
}

/// Calls `visit` with each primitive of the file, and its place.
template <class Visit>
void for_each_primitive(const GltfFile& file, const Visit& visit) {
  for (std::uint32_t m = 0; m < file["meshes"].size(); ++m) {
    const Json primitives = file["meshes"].item(m)["primitives"];
    for (std::uint32_t p = 0; p < primitives.size(); ++p)
      visit(primitives.item(p), GltfPrimitive{m, p});
  }
}

}  // namespace backcull::exporting
