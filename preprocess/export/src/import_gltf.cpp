// The first half of a bake to glTF: from the file to a model of its primitives.
#include "steps.hpp"

#include "naming_file.hpp"
#include "primitives/order_ties.hpp"
#include "primitives/stored_model.hpp"
#include "readers.hpp"

namespace backcull {
namespace exporting {
namespace {

/// The same for primitives that can share their indices and their cull data.
std::string sharing_key(const GltfFile& file, const GltfPrimitive& place, const ModelMesh& mesh) {
  const Json primitive = find_primitive(file, place);
  std::string key = concat(mesh.double_sided, mesh.deforming, mesh.see_through, mesh.blended,
                           has_no_rest_pose(mesh), static_cast<int>(order_tie(file, place).tie),
                           " ", mesh.skin.joints.size());
  for (const Json& member : {primitive["attributes"], primitive["targets"], primitive["indices"],
                             primitive["mode"], primitive["extensions"][draco_name]}) {
    key += concat(" ", member ? member.value()->dump() : "");
  }
  return key;
}

}  // namespace

detail::ImportedGltf import_primitives(SourceFile& source, KeepOrder keep_order) {
  GltfFile& file = source.file();
  const bool may_join = !may_name_any_vertex(file);
  std::map<std::string, std::size_t> tied;
  StoredModel stored = read_stored_model(file, [&](const GltfPrimitive& place, ModelMesh& mesh) {
    if (keep_order != KeepOrder::blended) mesh.blended = keep_order == KeepOrder::all;
    const auto [tie, extension] = order_tie(file, place);
    if (tie == Tie::triangles) {
      ++tied[extension];
      mesh.blended = true;
      // Ranges need a list, whose triangles would not start at the same corners.
      if (importing::mode_of(find_primitive(file, place)) != importing::PrimitiveMode::triangles)
        return Reading::left_out;
    }
    return mesh.blended || tie != Tie::nothing || !may_join ? Reading::as_stored : Reading::joined;
  });
  std::vector<std::string> keys;
  for (const GltfPrimitive& place : stored.primitives) {
    keys.push_back(sharing_key(file, place, stored.model.meshes[place.model_mesh]));
  }
  merge_meshes(stored, keys);

  for (const auto& [extension, count] : tied) {
    file.context().note(concat("kept the order of ", counted(count, "primitive"), ", as ",
                               importing::excerpt(extension), " may depend on it"));
  }
  source.read_buffers();
  return {file.context().finish(std::move(stored.model)), std::move(stored.primitives)};
}

}  // namespace exporting

Result<detail::ImportedGltf> detail::import_gltf(std::string_view source,
                                                 const ImportOptions& options,
                                                 KeepOrder keep_order) noexcept {
  using namespace exporting;
  return importing::naming_file<ImportedGltf>(source, [&] {
    ImportContext context(importing::unpacked_path(source), importing::Reach::everything, options);
    SourceFile file(read_gltf_bytes(source, context), context);
    return import_primitives(file, keep_order);
  });
}

}  // namespace backcull
