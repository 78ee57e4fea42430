// Which versions and extensions of glTF are understood.
#include "gltf/gltf_file.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

constexpr std::string_view decoded_extensions =
    "khr_mesh_quantization khr_draco_mesh_compression ext_meshopt_compression "
    "khr_meshopt_compression ext_mesh_gpu_instancing khr_node_visibility";

// Extensions are named VENDOR_subject_detail, and these subjects have no bearing on geometry.
constexpr std::string_view harmless_subjects =
    "material materials texture textures image images light lights technique techniques blend "
    "animation audio xmp mtoon springbone";

}  // namespace

bool is_understood(std::string_view extension) {
  const std::string_view after_vendor = extension.substr(extension.find('_') + 1);
  const std::string_view subject = after_vendor.substr(0, after_vendor.find('_'));
  return is_one_of(extension, decoded_extensions) || is_one_of(subject, harmless_subjects);
}

bool check_version(const GltfFile& file) {
  const std::string version = file["asset"]["version"].label();
  const std::string major = version.substr(0, version.find('.'));
  if (major == "0" || major == "1") return false;
  if (version.empty()) fail("not glTF: asset.version is missing");
  if (major != "2") fail("glTF version ", excerpt(version), " is not supported");
  for (const Json& entry : file["extensionsRequired"].items()) {
    if (is_understood(entry.text())) continue;
    fail("it requires the extension ", excerpt(entry.text()), ", which is not supported");
  }
  return true;
}

}  // namespace backcull::importing
