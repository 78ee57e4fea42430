// Plain geometric values shared by the baker and the runtime.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace backcull {

/// A point or a direction.
using Vector3 = std::array<double, 3>;

/// Coefficients (a, b, c, d). The inside is where a·x + b·y + c·z + d ≥ 0.
using Plane = std::array<double, 4>;

/// An axis-aligned box, by its least and greatest corner.
struct Box {
  Vector3 low{};
  Vector3 high{};
};

/// A transform of column vectors, stored column by column. The default is the identity.
struct Matrix4 {
  std::array<double, 16> elements{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

  /// From 16 floats or doubles with the translation in elements 12 to 14, as OpenGL, GLM, glTF
  /// and DirectXMath keep it in memory.
  template <class Scalar>
  static constexpr Matrix4 from_columns(const Scalar* values) noexcept {
    Matrix4 matrix;
    for (std::size_t i = 0; i < 16; ++i) matrix.elements[i] = static_cast<double>(values[i]);
    return matrix;
  }

  constexpr double operator()(std::size_t row, std::size_t column) const noexcept {
    return elements[column * 4 + row];
  }
  constexpr double& operator()(std::size_t row, std::size_t column) noexcept {
    return elements[column * 4 + row];
  }
};

/// Consecutive triangles of a mesh's index buffer: one draw.
struct Range {
  std::uint32_t first_triangle;
  std::uint32_t triangle_count;

  friend bool operator==(const Range&, const Range&) = default;
};

/// The order of a triangle's corners, seen from its front in right-handed object space.
enum class Winding : std::uint8_t { ccw, cw };

/// How a mesh's vertices are skinned and morphed. It may have a skin, morph targets or both.
struct Deformation {
  std::uint32_t influences = 0;  ///< Joint indices and weights per vertex; 0 without a skin.
  std::span<const std::uint16_t> joint_indices;
  std::span<const float> weights;  ///< As the renderer will read them.
  std::uint32_t joint_count = 0;   ///< The matrices in a pose.
  /// For each target, an offset of three floats per vertex; or nothing, if it moves no vertex.
  std::span<const std::span<const float>> morph_targets;
};

/// An engine's own arrays. Set one of the two index spans.
struct MeshArrays {
  const float* positions = nullptr;  ///< The first vertex's x, y and z.
  std::size_t vertex_count = 0;
  std::size_t position_stride = 3 * sizeof(float);  ///< In bytes.
  std::span<const std::uint32_t> indices32;
  std::span<const std::uint16_t> indices16;
  /// Null for a rigid mesh. Only bake_mesh() and Asset::mesh_for() read it.
  const Deformation* deformation = nullptr;
};

/// What a vertex attribute holds. The comments give the floats per vertex.
enum class Semantic : std::uint32_t {
  normal,          ///< 3
  tangent,         ///< 4; w is the sign of the bitangent
  uv,              ///< 2 or 3
  color,           ///< 4
  morph_position,  ///< 3, an offset; the set is the morph target
  morph_normal,    ///< 3, an offset; the set is the morph target
};

}  // namespace backcull
