// The extension BACKCULL_clusters: a .bcull file without geometry, in a buffer view.
#pragma once

#include <backcull/asset.hpp>

#include <span>

#include "primitives/reorder.hpp"

namespace backcull::exporting {

/// Empty if it has none of this key.
std::string_view property_of(const Asset& asset, std::string_view key);

/// The extension's bytes for a baked model whose vertices have these numbers in the file.
class CullData {
 public:
  /// `model` is what `baked` was made from.
  CullData(Asset baked, const Model& model, std::span<const Numbering> numberings);

  /// With the bake's properties, and then `more`.
  std::string bytes(std::span<const Property> more) const;

 private:
  Asset baked_;
  std::vector<Mesh> meshes_;
  std::vector<std::vector<std::uint32_t>> meshlet_vertices_;
};

/// Takes out what an earlier bake put in.
void remove_cull_data(Document& document);

/// The bytes end the buffer, if no view is added later.
void add_cull_data(Document& document, std::span<const GltfPrimitive> primitives,
                   std::string bytes);

}  // namespace backcull::exporting
