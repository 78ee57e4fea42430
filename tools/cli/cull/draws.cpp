#include "cull/draws.hpp"

#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace backcull::tools {
namespace {

/// The usual projection adds the near distance to the eye's position, where a very small one is
/// rounded away. With reversed Z in [0, 1] it stands alone: z = near·(far − w) / (far − near).
void use_reversed_z(const Camera& camera, ViewOptions& options) {
  Matrix4& matrix = options.clip_from_world;
  const double slope = camera.near / (camera.far - camera.near);
  for (std::size_t column = 0; column < 4; ++column) matrix(2, column) = -slope * matrix(3, column);
  matrix(2, 3) += camera.near * (1 + slope);
  options.depth_range = DepthRange::zero_to_one;
  options.reversed_z = true;
}

/// The runtime would look past such a portal, and the user would not learn why.
void check_portal(std::span<const Vector3> polygon) {
  const auto corner = [&](std::size_t i) {
    return to_glm(polygon[i % polygon.size()]) - to_glm(polygon[0]);
  };
  glm::dvec3 normal(0);
  for (std::size_t i = 1; i < polygon.size(); ++i) normal += glm::cross(corner(i), corner(i + 1));
  bool convex = normal != glm::dvec3(0);
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const glm::dvec3 turn = glm::cross(corner(i + 1) - corner(i), corner(i + 2) - corner(i + 1));
    // Corners along a straight edge may be typed with few digits.
    convex &= glm::dot(turn, normal) >= -1e-3 * glm::dot(normal, normal);
  }
  if (!convex) {
    throw std::runtime_error("a portal must be convex, with an area and its corners in order");
  }
}

}  // namespace

Camera camera_for(const ViewSpec& spec, const Box& box) {
  Camera camera{.eye = spec.eye, .target = spec.target.value_or(centre_of(box))};
  if (camera.eye == camera.target) {
    throw std::runtime_error("the eye is at the model's centre, the default target; give a target");
  }
  camera.up = spec.up.value_or(camera.up);
  camera.fov = spec.fov.value_or(camera.fov);
  camera.ortho = spec.ortho.value_or(0);
  if (spec.viewport) camera.aspect = static_cast<double>((*spec.viewport)[0]) / (*spec.viewport)[1];
  camera.aspect = spec.aspect.value_or(camera.aspect);

  const double radius = radius_of(box) > 0 ? radius_of(box) : 1;
  if (spec.ortho) {
    camera.near = spec.near.value_or(0);
    const double reach = glm::distance(to_glm(camera.eye), to_glm(centre_of(box))) + radius;
    camera.far = spec.far.value_or(2 * (reach + std::abs(camera.near)));
  } else {
    camera.far = spec.far.value_or(camera.far);
    // Far below what a double resolves across the model.
    camera.near = spec.near.value_or(std::min(radius, camera.far) * 0x1p-64);
  }
  return camera;
}

View make_view(const ViewSpec& spec, const Box& box, const TestList& list) {
  const Camera camera = camera_for(spec, box);
  ViewOptions options{.clip_from_world = clip_from_world(camera),
                      .tests = list.tests,
                      .cull_face = spec.cull_face.value_or(Face::back),
                      .join_gap = spec.join_gap.value_or(0),
                      .clamp_near = spec.clamp_near.value_or(false),
                      .clamp_far = spec.clamp_far.value_or(false)};
  if (!spec.ortho) use_reversed_z(camera, options);
  if (list.clip) options.clip_planes = spec.clip_planes;
  if (list.small && spec.min_pixels.value_or(0) > 0) {
    if (!spec.viewport) throw std::runtime_error("a minimum size in pixels needs a viewport");
    options.min_pixels = static_cast<float>(*spec.min_pixels);
    options.viewport = *spec.viewport;
  }
  View view(options);
  if (!view.valid()) {
    throw std::runtime_error("its numbers are too large or too small to work with");
  }
  if (!list.portals) return view;
  for (const std::vector<Vector3>& portal : spec.portals) {
    check_portal(portal);
    view = view.through_portal(portal);
  }
  return view;
}

}  // namespace backcull::tools
