#include "preprocess/src/masks.hpp"

#include "formats/src/face_normal.hpp"
#include "formats/src/normal_class.hpp"

#include <tbb/parallel_for.h>

namespace backcull {

std::vector<std::uint16_t> compute_masks(std::span<const float> positions,
                                         std::span<const std::uint32_t> indices, Winding winding,
                                         std::uint32_t grid) {
  const auto corner = [&](std::size_t i) { return &positions[3 * std::size_t{indices[i]}]; };
  const std::size_t second = winding == Winding::ccw ? 1 : 2;
  std::vector<std::uint16_t> masks(indices.size() / 3);
  tbb::parallel_for(std::size_t{0}, masks.size(), [&](std::size_t t) {
    const Vector3 normal =
        face_normal(corner(3 * t), corner(3 * t + second), corner(3 * t + 3 - second));
    masks[t] = normal_class(normal, grid);
  });
  return masks;
}

}  // namespace backcull
