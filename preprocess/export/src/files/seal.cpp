#include "files/seal.hpp"

#include "content_hash.hpp"
#include "cull_data.hpp"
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
  const std::string uri = buffer_uri(output);
  if (file["buffers"].item(0)["uri"].text() != uri) fail("it was renamed");
  const Json view = file["extensions"][extension_name]["bufferView"].look_up(file["bufferViews"]);
  if (view["buffer"].integer() != 0) fail("it was changed");
  const std::string_view cull_data = file.slice(view);

  const Asset asset = value_or_throw(Asset::open_memory(std::as_bytes(std::span(cull_data))));
  const std::string_view holder = uri.empty() ? bytes : file.buffer(0);
  const auto start = static_cast<std::size_t>(cull_data.data() - holder.data());
  Output found{.head = uri.empty() ? "" : bytes};
  found.rest.append(holder.substr(0, start));
  found.rest.append(cull_data);
  found.rest.append(holder.substr(start + cull_data.size()));
  if (property_of(asset, hash_key) != hash_without(found, cull_data)) fail("it was changed");
  const std::string_view base = property_of(asset, base_key);
  if (!base.empty() && base != "./" + uri_base(source, output)) fail("it was moved");
  detail::IntactGltf intact{{asset.bytes().begin(), asset.bytes().end()},
                            found.head.size() + found.rest.size};
  importing::parse_whole(property_of(asset, instances_key), intact.instances);
  return intact;
}

}  // namespace

std::vector<Property> Seal::properties() const {
  std::vector<Property> list{{hash_key, hash}, {instances_key, instances}};
  if (!uri_base.empty()) list.push_back({base_key, uri_base});
  return list;
}

std::string hash_without(const Output& output, std::string_view cull_data) {
  ContentHash hash;
  hash.add(output.head);
  for (const std::string_view piece : output.rest.pieces) {
    if (piece.data() != cull_data.data()) hash.add(piece);
  }
  return hash.hex();
}

}  // namespace exporting

Result<detail::IntactGltf> detail::open_intact_gltf(std::string_view output,
                                                    std::string_view source) noexcept {
  return importing::naming_file<IntactGltf>(output,
                                            [&] { return exporting::open_intact(output, source); });
}

}  // namespace backcull
