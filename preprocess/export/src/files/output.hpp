// The bytes of a .glb file, or of a .gltf and a .bin file, and putting them in place.
#pragma once

#include <span>
#include <string>

#include "document/document.hpp"

namespace backcull::exporting {

/// The cull data is aligned to this within its file, for those who use it in place.
inline constexpr std::size_t cull_alignment = 64;

struct Output {
  std::string head;  ///< A .gltf file, or a .glb file up to its buffer.
  Binary rest;       ///< The .bin file, or the rest of the .glb file.
  bool separate = false;
};

Output make_glb(const nlohmann::json& root, Binary buffer, std::string_view other_chunks);
/// The container that the path asks for.
Output make_output(std::string_view path, nlohmann::json& root, Binary buffer,
                   std::string_view other_chunks);

/// That of the .bin file of a .gltf output; empty for any other.
std::string buffer_uri(std::string_view path);

/// Refuses to go on if the output's files would replace one of `inputs`, or what no bake wrote.
void check_output(std::string_view path, std::span<const std::string> inputs);

void write_output(std::string_view path, const Output& output);

}  // namespace backcull::exporting
