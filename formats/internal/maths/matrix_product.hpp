// The product of two transforms, for the code that has no GLM.
#pragma once

#include <backcull/types.hpp>

#include <cstddef>

namespace backcull {

inline Matrix4 matrix_product(const Matrix4& a, const Matrix4& b) {
  Matrix4 result;
  for (std::size_t r = 0; r < 4; ++r) {
    for (std::size_t c = 0; c < 4; ++c) {
      result(r, c) = a(r, 0) * b(0, c) + a(r, 1) * b(1, c) + a(r, 2) * b(2, c) + a(r, 3) * b(3, c);
    }
  }
  return result;
}

}  // namespace backcull
