// The triangles of a model's still instances, all in one space.
#pragma once

#include "dice.hpp"
#include "input/visibility.hpp"
#include "layout/pvs_layout.hpp"

#include <glm/vec4.hpp>

#include <algorithm>

namespace backcull::visibility {

/// The model's space, moved and scaled so that its box is centred, with half a diagonal of 1.
struct UnitSpace {
  explicit UnitSpace(const Box& scene);

  glm::vec3 from_model(const Vector3& point) const;
  /// Takes a homogeneous point.
  layout::BoxPoint<float> to_box(const glm::vec4& point) const {
    return {point.x * per_half.x, point.y * per_half.y, point.z * per_half.z, point.w};
  }
  bool box_holds(const glm::vec3& point) const {
    return glm::all(glm::lessThanEqual(glm::abs(point), half));
  }

  Vector3 centre;
  double radius;
  glm::vec3 half;  ///< Of the box, which is never quite flat.
  glm::vec3 per_half;
};

struct Facet {
  glm::vec3 normal;  ///< Of the front, with length 1; zero without area.
  float area;
};

/// How a triangle is drawn.
struct Drawn {
  bool both_sides : 1;
  bool see_through : 1;
};

struct World {
  static constexpr std::uint32_t absent = ~0U;

  UnitSpace space;
  std::vector<glm::vec3> points;       ///< With a spare at the end, for the tracer's wide loads.
  std::vector<std::uint32_t> corners;  ///< Counter-clockwise from the front.
  std::vector<Facet> facets;
  std::vector<Drawn> drawn;
  /// By instance. Its triangles follow in the order of the input, unless it is `absent`.
  std::vector<std::uint32_t> first_triangle;
  /// The most that two surfaces can move towards each other, by the position tolerance.
  float tolerance = 0;

  std::uint32_t triangle_count() const { return static_cast<std::uint32_t>(facets.size()); }
  glm::vec3 point_on(std::uint32_t triangle, Dice& dice) const {
    const glm::vec3 along = dice.fractions();
    const float first = std::min(along.x, along.y);
    const float second = std::max(along.x, along.y);
    const std::uint32_t* three = &corners[3 * std::size_t{triangle}];
    return first * points[three[0]] + (second - first) * points[three[1]] +
           (1 - second) * points[three[2]];
  }
  /// Whether it is drawn for an eye that lies that way from it.
  bool faces(std::uint32_t triangle, const glm::vec3& towards) const {
    const float cosine = glm::dot(facets[triangle].normal, towards);
    return drawn[triangle].both_sides ? cosine != 0 : cosine > 0;
  }
};

/// Whether the instance stays where it is and keeps its shape.
bool is_still(const ModelInstance& instance, const VisibilityInput& input);

World make_world(const VisibilityInput& input);

}  // namespace backcull::visibility
