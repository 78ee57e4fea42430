#include "verify/oracle.hpp"

#include "maths/glm_bridge.hpp"

#include <algorithm>
#include <cmath>

namespace backcull::tools {
namespace {

/// Some thousands of times a double's rounding, and far below a float's.
constexpr double tolerance = 1e-12;

Plane plane_through(const glm::dvec3& point, const glm::dvec3& normal) {
  return {normal.x, normal.y, normal.z, -glm::dot(normal, point)};
}

double height(const glm::dvec4& plane, const glm::dvec3& point) {
  return glm::dot(glm::dvec3(plane), point) + plane.w;
}

/// The sum of the magnitudes, which bounds the length.
double size_of(const glm::dvec3& v) {
  return std::abs(v.x) + std::abs(v.y) + std::abs(v.z);
}

/// The inverse times the determinant, which exists even for a flattened instance.
glm::dmat3 adjugate(const glm::dmat3& m) {
  return glm::transpose(
      glm::dmat3(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1])));
}

double size_of(const glm::dmat3& m) {
  return size_of(m[0]) + size_of(m[1]) + size_of(m[2]);
}

/// One step of Sutherland–Hodgman.
std::vector<glm::dvec3> clipped(std::span<const glm::dvec3> polygon, const glm::dvec4& plane) {
  std::vector<glm::dvec3> inside;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const glm::dvec3& from = polygon[i];
    const glm::dvec3& to = polygon[(i + 1) % polygon.size()];
    const double a = height(plane, from);
    const double b = height(plane, to);
    if (a > 0) inside.push_back(from);
    if ((a > 0) != (b > 0)) inside.push_back(from + (to - from) * (a / (a - b)));
  }
  return inside;
}

}  // namespace

std::vector<Plane> frustum_planes(const Camera& camera) {
  const glm::dvec3 eye = to_glm(camera.eye);
  const glm::dvec3 forward = glm::normalize(to_glm(camera.target) - eye);
  const glm::dvec3 right = glm::normalize(glm::cross(forward, to_glm(camera.up)));
  const glm::dvec3 up = glm::cross(right, forward);

  std::vector<Plane> planes{plane_through(eye + camera.near * forward, forward)};
  if (std::isfinite(camera.far))
    planes.push_back(plane_through(eye + camera.far * forward, -forward));
  const double half = camera.ortho > 0 ? camera.ortho / 2 : std::tan(glm::radians(camera.fov) / 2);
  for (const auto& [axis, extent] : {std::pair{right, half * camera.aspect}, std::pair{up, half}}) {
    for (const glm::dvec3& outward : {axis, -axis}) {
      planes.push_back(camera.ortho > 0 ? plane_through(eye + extent * outward, -outward)
                                        : plane_through(eye, extent * forward - outward));
    }
  }
  return planes;
}

std::vector<Plane> portal_planes(const Camera& camera, std::span<const Vector3> polygon) {
  const glm::dvec3 eye = to_glm(camera.eye);
  const auto ray_to = [&](const glm::dvec3& point) {
    return (camera.ortho > 0 ? to_glm(camera.target) : point) - eye;
  };
  const auto corner = [&](std::size_t i) { return to_glm(polygon[i % polygon.size()]); };
  const auto towards = [](const glm::dvec3& normal, const glm::dvec3& side) {
    return glm::dot(normal, side) < 0 ? -normal : normal;
  };
  const glm::dvec3 normal = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
  std::vector<Plane> planes{plane_through(corner(0), towards(normal, ray_to(corner(0))))};
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const glm::dvec3 side = glm::cross(corner(i + 1) - corner(i), ray_to(corner(i)));
    planes.push_back(plane_through(corner(i), towards(side, corner(i + 2) - corner(i))));
  }
  return planes;
}

Oracle::Oracle(const Mesh& mesh, const Matrix4& world_from_object, const Camera& camera,
               std::span<const Plane> planes, Face cull_face, std::span<const Vector3> posed)
    : mesh_(mesh),
      posed_(posed),
      drawn_side_((mesh.winding == Winding::ccw) == (cull_face == Face::back) ? 1 : -1) {
  const glm::dmat4 transform = to_glm(world_from_object);
  const glm::dmat3 linear(transform);
  const glm::dvec3 origin(transform[3]);
  const double determinant = glm::determinant(linear);

  const glm::dvec3 eye = to_glm(camera.eye);
  const glm::dvec3 from = camera.ortho > 0 ? to_glm(camera.target) : origin;
  const glm::dmat3 inverse = (determinant < 0 ? -1.0 : 1.0) * adjugate(linear);
  eye_ = {inverse * (eye - from), camera.ortho > 0 ? 0 : std::abs(determinant)};
  eye_error_ = tolerance * size_of(inverse) * (size_of(eye) + size_of(from));

  double extent = size_of(to_glm(mesh.box.low)) + size_of(to_glm(mesh.box.high));
  for (const Vector3& vertex : posed) extent = std::max(extent, size_of(to_glm(vertex)));
  if (!posed.empty()) corner_error_ = tolerance * extent;
  const double reach = size_of(linear) * extent + size_of(origin) + size_of(eye);
  for (const Plane& plane : planes) {
    const glm::dvec4 world = glm::make_vec4(plane.data());
    planes_.push_back(world * transform);
    planes_.back().w -= tolerance * (size_of(glm::dvec3(world)) * reach + std::abs(world.w));
  }
}

bool Oracle::visible(std::size_t triangle) const {
  Corners corners;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t vertex = mesh_.indices[3 * triangle + i];
    corners[i] = posed_.empty() ? glm::dvec3(glm::make_vec3(&mesh_.positions[3 * vertex]))
                                : to_glm(posed_[vertex]);
  }
  return shows_drawn_side(corners) && reaches_inside(corners);
}

bool Oracle::shows_drawn_side(const Corners& corners) const {
  const glm::dvec3 ab = corners[1] - corners[0];
  const glm::dvec3 ac = corners[2] - corners[0];
  const glm::dvec3 normal = glm::cross(ab, ac);
  const glm::dvec3 to_eye = glm::dvec3(eye_) - eye_.w * corners[0];
  const double facing = drawn_side_ * glm::dot(normal, to_eye);
  const double normal_error = tolerance * size_of(ab) * size_of(ac) +
                              corner_error_ * (size_of(ab) + size_of(ac) + corner_error_);
  const double error = normal_error * size_of(to_eye) + size_of(normal) * eye_.w * corner_error_ +
                       size_of(normal) * (eye_error_ + tolerance * eye_.w * size_of(corners[0]));
  return (mesh_.double_sided ? std::abs(facing) : facing) > error;
}

bool Oracle::reaches_inside(const Corners& corners) const {
  for (const glm::dvec4& plane : planes_) {
    const auto outside = [&](const glm::dvec3& corner) { return height(plane, corner) <= 0; };
    if (std::all_of(corners.begin(), corners.end(), outside)) return false;
  }
  std::vector<glm::dvec3> polygon(corners.begin(), corners.end());
  for (const glm::dvec4& plane : planes_) polygon = clipped(polygon, plane);
  return !polygon.empty();
}

}  // namespace backcull::tools
