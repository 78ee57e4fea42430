#include "baked_file.hpp"

#include "bake/isolated_import.hpp"
#include "console/console.hpp"
#include "failure.hpp"
#include "platform/file_system.hpp"

namespace backcull::tools {
namespace {

bool may_be_gltf(std::string_view path) {
  bool binary = false;
  const platform::Fault fault = platform::read_pieces(path, [&](std::string_view start) {
    binary = start.starts_with("glTF");
    return false;
  });
  if (path.ends_with(".gz")) path.remove_suffix(3);
  return (fault.empty() && binary) || detail::names_gltf(path);
}

}  // namespace

BakedFile open_baked_file(const std::string& path) {
  Result<Asset> asset = Asset::open(path);
  if (asset || asset.error().code != ErrorCode::not_bcull || !may_be_gltf(path)) {
    return {.asset = value_or_throw(std::move(asset))};
  }
  detail::OpenedGltf opened = value_or_throw(open_gltf_isolated(path));
  const std::string prefix = path + ": ";
  for (const std::string& warning : opened.warnings) print_message("warning", prefix + warning);
  const auto memory = std::make_shared<const std::vector<std::byte>>(std::move(opened.asset));
  return {memory, value_or_throw(Asset::open_memory(*memory)), opened.file_bytes, opened.stale};
}

}  // namespace backcull::tools
