// What each part of a frame costs for one mesh. The merge and the tour both minimise their sum.
#pragma once

#include "input/settings.hpp"
#include "input/surface.hpp"
#include "support/weights.hpp"

#include <algorithm>

namespace backcull {

/// The unit is one of the mesh's own triangles, with its part of the vertices.
struct Prices {
  float test;
  float draw;
  float triangle;  ///< Setting one up.
  float vertex;
};

inline Prices prices_for(const BakeSettings& settings, const Surface& surface) {
  const float vertices =
      static_cast<float>(surface.vertex_count) / static_cast<float>(surface.triangle_count());
  const float whole = weights::triangle + std::max(vertices, weights::least_vertices);
  return {settings.test_cost, settings.draw_cost, weights::triangle / whole, 1 / whole};
}

}  // namespace backcull
