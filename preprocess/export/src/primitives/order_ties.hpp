// Extensions whose data goes by the order of a primitive's triangles or vertices.
#pragma once

#include "gltf_terms.hpp"

namespace backcull::exporting {

/// Each ties all that those before it do.
enum class Tie : std::uint8_t { nothing, vertices, triangles };

struct OrderTie {
  Tie tie = Tie::nothing;
  std::string extension;  ///< The cause.
};

/// An extension that is not known may be tied to anything.
OrderTie order_tie(const GltfFile& file, const GltfPrimitive& place);

/// Whether the file uses an extension, anywhere, that may refer to vertices in a way not known.
bool may_name_any_vertex(const GltfFile& file);

}  // namespace backcull::exporting
