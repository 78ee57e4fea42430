#include "wrong_pixels.hpp"

#include "support/parallel.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace backcull::visibility {
namespace {

/// The views of docs/performance.md: 60° wide, at the centre from outside the box, and any way from
/// inside it. From beyond an orbit they zoom in, so that the model does not shrink any further.
glm::dmat4 clip_from_unit(const glm::dvec3& eye, bool inside, Dice& dice) {
  const double distance = glm::length(eye);
  const glm::dvec3 forward = inside ? glm::dvec3(dice.direction()) : -eye / distance;
  const glm::dvec3 up = std::abs(forward.y) < 0.99 ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1);
  const double near = distance > 4 ? distance / 2 : 1e-3;
  const double side = near * 0.5773502691896258 * std::min(1.0, 4 / distance);
  return glm::frustum(-side, side, -side, side, near, distance + 10) *
         glm::lookAt(eye, eye + forward, up);
}

PixelCounts count_in_view(const Findings& findings, std::uint32_t cell, const glm::dmat4& matrix) {
  const World& world = findings.world;
  const auto picture_of = [&](bool culled) {
    DepthPicture picture(judged_size);
    for (const bool see_through : {false, true}) {
      for (std::size_t t = 0; t < world.triangle_count(); ++t) {
        if (world.drawn[t].see_through != see_through) continue;
        if (culled && !findings.seen.has(findings.targets.of_triangle[t], cell)) continue;
        const auto corner = [&](std::size_t k) {
          return matrix * glm::dvec4(world.points[world.corners[3 * t + k]], 1);
        };
        picture.draw({corner(0), corner(1), corner(2)},
                     world.drawn[t].both_sides ? Keep::both : Keep::counter_clockwise, see_through);
      }
    }
    return picture;
  };
  return picture_of(true).compare_with(picture_of(false));
}

}  // namespace

PixelCounts count_wrong_pixels(const Findings& findings, const ExpectedEyes& eyes,
                               std::size_t views, const std::function<void(double)>& advance) {
  std::vector<PixelCounts> counts(findings.world.triangle_count() == 0 ? 0 : views);
  for_each_index(counts.size(), 1, [&](std::size_t view) {
    Dice dice(3, view);
    const glm::vec3 eye = eyes.usual(dice);
    const std::uint32_t cell = findings.cells.cell_of({eye, 1});
    if (cell != CellTree::none) {
      counts[view] =
          count_in_view(findings, cell, clip_from_unit(eye, findings.cells.is_inner(cell), dice));
    }
    advance(1 / static_cast<double>(views));
  });
  PixelCounts all;
  for (const PixelCounts& view : counts) all += view;
  return all;
}

}  // namespace backcull::visibility
