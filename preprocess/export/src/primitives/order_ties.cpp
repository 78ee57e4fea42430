#include "primitives/order_ties.hpp"

#include <algorithm>
#include <optional>

namespace backcull::exporting {
namespace {

/// A feature ID that is in no attribute or texture is the vertex's number.
bool has_implicit_ids(const Json& features) {
  return importing::or_if_malformed(true, [&] {
    return std::ranges::any_of(features["featureIds"].items(), [](const Json& ids) {
      return !ids["attribute"] && !ids["texture"];
    });
  });
}

std::optional<Tie> known_tie(std::string_view name, const Json& extension) {
  constexpr std::string_view untied =
      "backcull_clusters khr_draco_mesh_compression khr_materials_variants khr_xmp khr_xmp_json_ld "
      "ext_structural_metadata ext_instance_features msft_lod";
  if (importing::is_one_of(name, untied)) return Tie::nothing;
  if (name == "EXT_mesh_features")
    return has_implicit_ids(extension) ? Tie::vertices : Tie::nothing;
  if (name == "CESIUM_primitive_outline") return Tie::vertices;
  if (name == "EXT_mesh_manifold" || name == "EXT_mesh_primitive_edge_visibility") {
    return Tie::triangles;
  }
  return std::nullopt;
}

}  // namespace

OrderTie order_tie(const GltfFile& file, const GltfPrimitive& place) {
  OrderTie strongest;
  const auto consider = [&](const Json& owner) {
    for (const std::string& name : owner["extensions"].keys()) {
      const Tie tie = known_tie(name, owner["extensions"][name]).value_or(Tie::triangles);
      if (tie > strongest.tie) strongest = {tie, name};
    }
  };
  const Json primitive = find_primitive(file, place);
  consider(primitive);
  consider(file["meshes"].item(place.mesh));
  if (primitive["indices"]) consider(primitive["indices"].look_up(file["accessors"]));
  return strongest;
}

bool may_name_any_vertex(const GltfFile& file) {
  return std::ranges::any_of(file["extensionsUsed"].items(), [](const Json& name) {
    return !importing::is_understood(name.text()) && !known_tie(name.text(), {nullptr, ""});
  });
}

}  // namespace backcull::exporting
