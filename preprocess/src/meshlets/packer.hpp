// Packing small pieces of a chunk into full meshlets.
#pragma once

#include "meshlets/pieces.hpp"

namespace backcull {

struct Packing {
  Labels labels;  ///< Below meshlet_count.
  std::uint32_t meshlet_count = 0;
  float triangles_drawn = 0;  ///< The number expected per view.
};

/// `care` is how many vertices it is worth to draw one triangle less.
Packing pack_pieces(const Chunk& chunk, const NumberedCorners& mesh, Pieces pieces, float care);

}  // namespace backcull
