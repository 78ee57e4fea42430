#include "input/viewpoints.hpp"

#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace backcull {
namespace {

double fraction(double x) {
  return x - std::floor(x);
}

/// A Fibonacci spiral. It turns by multiplication, since sin and cos differ between C libraries.
WorldEyes sample_shell(const Box& scene, std::size_t set) {
  constexpr double golden_cos = -0.7373688780783197;
  constexpr double golden_sin = 0.6754902942615238;
  constexpr double root_two = 1.4142135623730951;
  const glm::dvec3 centre = to_glm(centre_of(scene));
  WorldEyes eyes;
  glm::dvec2 turn(0.6, set == 0 ? 0.8 : -0.8);
  for (std::size_t i = 0; i < sample_count; ++i) {
    const auto step = static_cast<double>(i);
    const double z = 1 - (2 * step + 1) / sample_count;
    const double distance = radius_of(scene) * (1.5 + 2.5 * fraction(step * root_two));
    eyes[i] = from_glm(centre + distance * glm::dvec3(turn * std::sqrt(1 - z * z), z));
    turn = {turn.x * golden_cos - turn.y * golden_sin, turn.x * golden_sin + turn.y * golden_cos};
  }
  return eyes;
}

/// An additive recurrence on the powers of the root of x⁴ = x + 1, which fills a cube evenly.
WorldEyes sample_box(const Box& scene, std::size_t set) {
  constexpr Vector3 steps{0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
  WorldEyes eyes;
  for (std::size_t i = 0; i < sample_count; ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      const double along = fraction(0.5 + static_cast<double>(set * sample_count + i) * steps[k]);
      eyes[i][k] = scene.low[k] + along * (scene.high[k] - scene.low[k]);
    }
  }
  return eyes;
}

/// A placement that cannot be inverted is never culled by facing, so any transform will do for it.
glm::dmat4 mesh_from_world(const layout::CullHeader& space, const Matrix4& world_from_object) {
  glm::dmat4 object_from_mesh(space.scale);
  object_from_mesh[3] = glm::dvec4(to_glm(space.centre), 1);
  const glm::dmat4 inverse = glm::inverse(to_glm(world_from_object) * object_from_mesh);
  double size = 0;
  for (int k = 0; k < 4; ++k) size += glm::length(inverse[k]);
  return is_finite(size) ? inverse : glm::dmat4(1);
}

/// Keeps a length within what the stages' floats can hold. NaN becomes 1.
float tame(double length) {
  return length > 1 ? static_cast<float>(std::min(length, 1e12)) : 1;
}

/// Sets 0 and 1 fall in different places.
WorldEyes sample_set(const BakeOptions& options, const Box& scene, std::size_t set) {
  if (options.viewpoints == Viewpoints::around) return sample_shell(scene, set);
  if (options.viewpoints == Viewpoints::inside) return sample_box(scene, set);
  WorldEyes eyes;
  for (std::size_t i = 0; i < sample_count; ++i) {
    eyes[i] = options.eyes[(2 * i + set) * options.eyes.size() / (2 * sample_count)];
  }
  return eyes;
}

}  // namespace

Region sample_region(const BakeOptions& options, const Box& scene) {
  return {scene, sample_set(options, scene, 0), sample_set(options, scene, 1)};
}

MeshEyes eyes_for_mesh(const WorldEyes& eyes, const Box& scene, const layout::CullHeader& space,
                       std::span<const Matrix4> world_from_object) {
  const std::size_t turns = std::min(world_from_object.size(), sample_count);

  MeshEyes result;
  double nearness = 0;
  double magnification = 0;
  for (std::size_t turn = 0; turn < turns; ++turn) {
    const glm::dmat4 matrix =
        mesh_from_world(space, world_from_object[placement_for(turn, world_from_object.size())]);
    for (int k = 0; k < 3; ++k) magnification += glm::length(matrix[k]);
    for (std::size_t i = turn; i < sample_count; i += turns) {
      const glm::dvec4 eye = matrix * glm::dvec4(to_glm(eyes[i]), 1);
      const double unit = 1 / std::max({1.0, std::abs(eye.x), std::abs(eye.y), std::abs(eye.z)});
      nearness += unit;
      for (int k = 0; k < 4; ++k) {
        const double value = (k < 3 ? eye[k] : 1) * unit;
        result.coordinates[k][i] =
            static_cast<std::int16_t>(std::abs(value) < 2 ? value * 16000 : 0);
      }
    }
  }
  result.scene_radius = tame(radius_of(scene) * magnification / static_cast<double>(3 * turns));
  result.typical_distance = tame(sample_count / nearness);
  return result;
}

}  // namespace backcull
