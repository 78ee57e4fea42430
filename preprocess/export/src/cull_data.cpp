#include "cull_data.hpp"

#include "files/output.hpp"
#include "layout/triangle_checksum.hpp"
#include "primitives/stored_model.hpp"
#include "write_asset.hpp"

namespace backcull::exporting {

std::string_view property_of(const Asset& asset, std::string_view key) {
  const auto found = std::ranges::find(asset.properties(), key, &Property::key);
  return found == asset.properties().end() ? "" : found->value;
}

CullData::CullData(Asset baked, const Model& model, std::span<const Numbering> numberings)
    : baked_(std::move(baked)), meshes_(baked_.meshes().begin(), baked_.meshes().end()) {
  for (std::size_t i = 0; i < meshes_.size(); ++i) {
    Mesh& mesh = meshes_[i];
    mesh.checksum = file::triangle_checksum({.positions = mesh.positions.data(),
                                             .vertex_count = mesh.vertex_count,
                                             .indices32 = mesh.indices},
                                            mesh.triangle_count);
    mesh.deforming |= has_no_rest_pose(model.meshes[i]);
    mesh.vertex_count = numberings[i].vertex_count;
    mesh.meshlet_vertices = meshlet_vertices_.emplace_back(
        importing::gather(numberings[i].numbers, 1, mesh.meshlet_vertices));
    // The glTF file has all these.
    mesh.name = mesh.material = {};
    mesh.indices = {};
    mesh.positions = {};
    mesh.attributes = {};
    mesh.skin = {};
  }
}

std::string CullData::bytes(std::span<const Property> more) const {
  std::vector<Property> properties(baked_.properties().begin(), baked_.properties().end());
  properties.insert(properties.end(), more.begin(), more.end());
  // The nodes place the meshes. Only baked visibility must know where they were.
  const std::vector<std::byte> bytes = file::write_asset(
      meshes_, baked_.pvs() != nullptr ? baked_.instances() : std::span<const Instance>(),
      properties);
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

void remove_cull_data(Document& document) {
  GltfFile& file = document.file();
  // The view goes too, unless the extension lies about what is in it.
  importing::or_if_malformed(false, [&] {
    const Json reference = file["extensions"][extension_name]["bufferView"];
    if (!reference) return false;
    if (file.view(reference).starts_with(bcull_magic)) {
      document.release_view(reference.integer());
    }
    return true;
  });
  for_each_object(document.root(),
                  [](nlohmann::json& object, bool) { remove_extension(object, extension_name); });
}

void add_cull_data(Document& document, std::span<const GltfPrimitive> primitives,
                   std::string bytes) {
  for (const GltfPrimitive& place : primitives) {
    document.primitive(place)["extensions"][extension_name] = {{"mesh", place.model_mesh}};
  }
  const std::size_t view =
      document.add_view(std::move(bytes), nlohmann::json::object(), cull_alignment);
  document.root()["extensions"][extension_name] = {{"bufferView", view}};
  document.declare(extension_name);
}

}  // namespace backcull::exporting
