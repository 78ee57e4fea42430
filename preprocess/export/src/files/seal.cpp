#include "files/seal.hpp"

#include <filesystem>

#include "content_hash.hpp"
#include "cull_data.hpp"
#include "files/source_file.hpp"
#include "files/uris.hpp"
#include "naming_file.hpp"

namespace backcull {
namespace exporting {
namespace {

constexpr std::string_view hash_key = "output_hash";
constexpr std::string_view instances_key = "output_instances";
constexpr std::string_view base_key = "output_uri_base";

detail::IntactGltf open_intact(std::string_view output, std::string_view source) {
  ImportContext context(output);
  const std::string bytes = context.read_file(std::string(output));
  GltfFile file(bytes, context);
  const std::string binary_name =
      std::filesystem::path(detail::binary_beside(output)).filename().string();
  if (file["buffers"].item(0)["uri"].text() != encode_percents(binary_name)) fail("it was renamed");
  const std::string_view binary = binary_name.empty() ? "" : file.buffer(0);
  const Json view = file["extensions"][extension_name]["bufferView"].look_up(file["bufferViews"]);
  if (view["buffer"].integer() != 0) fail("it was changed");
  const std::string_view cull_data = file.slice(view);

  const Asset asset = value_or_throw(Asset::open_memory(std::as_bytes(std::span(cull_data))));
  if (property_of(asset, hash_key) != hash_around(cull_data, bytes, binary)) fail("it was changed");
  const std::string_view base = property_of(asset, base_key);
  if (!base.empty() && base != "./" + uri_base(source, output)) fail("it was moved");
  detail::IntactGltf intact{{asset.bytes().begin(), asset.bytes().end()},
                            bytes.size() + binary.size()};
  importing::parse_whole(property_of(asset, instances_key), intact.instances);
  return intact;
}

}  // namespace

std::vector<Property> Seal::properties() const {
  std::vector<Property> list{{hash_key, hash}, {instances_key, instances}};
  if (!uri_base.empty()) list.push_back({base_key, uri_base});
  return list;
}

std::string hash_around(std::string_view cull_data, std::string_view file,
                        std::string_view binary_file) {
  ContentHash hash;
  if (!binary_file.empty()) hash.add(file);
  const std::string_view holder = binary_file.empty() ? file : binary_file;
  const auto start = static_cast<std::size_t>(cull_data.data() - holder.data());
  return hash.add(holder.substr(0, start)).add(holder.substr(start + cull_data.size())).hex();
}

}  // namespace exporting

Result<detail::IntactGltf> detail::open_intact_gltf(std::string_view output,
                                                    std::string_view source) noexcept {
  return importing::naming_file<IntactGltf>(output,
                                            [&] { return exporting::open_intact(output, source); });
}

}  // namespace backcull
