// A glTF 2 file, read from its path.
#pragma once

#include "gltf_terms.hpp"

namespace backcull::exporting {

/// The bytes of the model at `path`, unpacked. It refuses one of another format.
std::string read_gltf_bytes(std::string_view path, ImportContext& context);

/// Bytes, and the file that points into them.
class SourceFile {
 public:
  /// Refuses all but glTF 2.
  SourceFile(std::string bytes, ImportContext& context);
  SourceFile(const SourceFile&) = delete;
  SourceFile& operator=(const SourceFile&) = delete;

  GltfFile& file() { return file_; }
  /// Reads every buffer, so that the context lists their files. Returns the size of all the files.
  std::uint64_t read_buffers();

 private:
  std::string bytes_;
  GltfFile file_;
};

}  // namespace backcull::exporting
