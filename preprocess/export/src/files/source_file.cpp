#include "files/source_file.hpp"

#include "document/document.hpp"
#include "readers.hpp"

namespace backcull::exporting {
namespace {

[[noreturn]] void refuse_format() {
  fail(
      "only a glTF 2 model can be baked to glTF: export it as .glb, or convert it with "
      "'assimp export MODEL model.glb', and bake that; or bake it to a .bcull file");
}

}  // namespace

std::string read_gltf_bytes(std::string_view path, ImportContext& context) {
  std::string bytes = context.read_file(std::string(path));
  const std::string extension = importing::unpack_model(bytes, context);
  if (!importing::is_one_of(extension, "gltf glb vrm") && !bytes.starts_with('{')) refuse_format();
  return bytes;
}

SourceFile::SourceFile(std::string bytes, ImportContext& context)
    : bytes_(std::move(bytes)), file_(bytes_, context) {
  if (!importing::check_version(file_)) refuse_format();
  check_nesting(file_.root());
}

std::uint64_t SourceFile::read_buffers() {
  std::uint64_t size = bytes_.size();
  for (std::size_t i = 0; i < file_["buffers"].size(); ++i) {
    if (!has_data(file_, i)) continue;
    const std::size_t bytes = file_.buffer(i).size();
    const std::string_view uri = file_["buffers"].item(i)["uri"].text();
    if (!uri.empty() && !uri.starts_with("data:")) size += bytes;
  }
  return size;
}

}  // namespace backcull::exporting
