// The bytes of a .glb file, or of a .gltf and a .bin file, and putting them in place.
#pragma once

#include <span>
#include <string>

#include "document/document.hpp"

namespace backcull::exporting {

/// The cull data is aligned to this within its file, for those who use it in place.
inline constexpr std::size_t cull_alignment = 64;

struct Output {
  std::string file;
  std::string binary_file;       ///< Empty for a GLB file,
  std::size_t binary_start = 0;  ///< whose buffer starts here in `file`.

  /// Where the byte at `offset` in the buffer is.
  char* buffer_at(std::uint64_t offset) {
    return binary_file.empty() ? &file[binary_start + offset] : &binary_file[offset];
  }
};

Output make_glb(const nlohmann::json& root, const Binary& binary, std::string_view other_chunks);
/// The container that the path asks for.
Output make_output(std::string_view path, nlohmann::json& root, const Binary& binary,
                   std::string_view other_chunks);

/// Refuses to go on if the output's files would replace one of `inputs`, or what no bake wrote.
void check_output(std::string_view path, std::span<const std::string> inputs);

void write_output(std::string_view path, const Output& output);

}  // namespace backcull::exporting
