#include "world.hpp"

#include "failure.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "support/parallel.hpp"

#include <glm/matrix.hpp>

#include <algorithm>

namespace backcull::visibility {
namespace {

constexpr double thinnest = 1.0 / 512;

void add_instance(const ModelInstance& instance, const PlacedMesh& placed, std::uint32_t first,
                  std::uint32_t first_point, World& world) {
  glm::dmat4 matrix = to_glm(instance.world_from_object);
  matrix[3] -= glm::dvec4(to_glm(world.space.centre), 0);
  matrix /= world.space.radius;
  const bool reversed =
      (glm::determinant(glm::dmat3(matrix)) < 0) != (placed.mesh.winding == Winding::cw);
  const ModelMesh& source = *placed.source;
  for (std::size_t t = 0; t < placed.mesh.triangle_count; ++t) {
    std::array<glm::dvec3, 3> at{};
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint32_t vertex = source.indices[3 * t + (reversed ? 2 - k : k)];
      at[k] = matrix * glm::dvec4(glm::make_vec3(&source.positions[3 * std::size_t{vertex}]), 1);
      world.points[first_point + vertex] = at[k];
      world.corners[3 * (first + t) + k] = first_point + vertex;
    }
    const glm::dvec3 normal = glm::cross(at[1] - at[0], at[2] - at[0]);
    const double size = glm::length(normal);
    world.facets[first + t] = {size > 0 ? normal / size : normal, static_cast<float>(size / 2)};
    world.drawn[first + t] = {placed.mesh.double_sided, source.see_through};
  }
}

}  // namespace

UnitSpace::UnitSpace(const Box& scene) : centre(centre_of(scene)), radius(radius_of(scene)) {
  require_argument(is_finite(radius) && all_finite(centre), "the model's box is not finite");
  if (radius < 1e-150) radius = 1;
  for (int k = 0; k < 3; ++k) {
    const double extent = std::max((scene.high[k] - scene.low[k]) / (2 * radius), thinnest);
    half[k] = std::nextafter(static_cast<float>(extent), 2.0F);
  }
  per_half = 1.0F / half;
}

glm::vec3 UnitSpace::from_model(const Vector3& point) const {
  const glm::dvec3 offset = (to_glm(point) - to_glm(centre)) / radius;
  // From further away than this, a view is as good as orthographic.
  const double excess =
      std::max({std::abs(offset.x), std::abs(offset.y), std::abs(offset.z)}) / 1e6;
  return is_finite(excess) ? offset / std::max(excess, 1.0) : glm::dvec3(1e6);
}

bool is_still(const ModelInstance& instance, const VisibilityInput& input) {
  return !input.meshes[instance.mesh].mesh.deforming &&
         instance.motion <= (input.options.rest_pose ? Motion::animated : Motion::still);
}

World make_world(const VisibilityInput& input) {
  World world{UnitSpace(input.scene)};
  std::vector<std::uint32_t> first_point;
  std::size_t triangles = 0;
  std::size_t points = 0;
  for (const ModelInstance& instance : input.instances) {
    const bool still = is_still(instance, input);
    world.first_triangle.push_back(still ? static_cast<std::uint32_t>(triangles) : World::absent);
    first_point.push_back(static_cast<std::uint32_t>(points));
    if (!still) continue;
    const Box moved = transform_box(instance.world_from_object, {{}, {1, 1, 1}});
    const double shift =
        8 * input.options.position_tolerance * radius_of(moved) / world.space.radius;
    world.tolerance = std::max(world.tolerance, static_cast<float>(std::min(shift, 2.0)));
    triangles += input.meshes[instance.mesh].mesh.triangle_count;
    points += input.meshes[instance.mesh].source->positions.size() / 3;
  }
  require_argument(points < 1U << 28, "the model places too many vertices for baked visibility");
  world.points.resize(points + 1, glm::vec3(0));
  world.corners.resize(3 * triangles);
  world.facets.resize(triangles);
  world.drawn.resize(triangles);
  for_each_index(input.instances.size(), 1, [&](std::size_t i) {
    if (world.first_triangle[i] == World::absent) return;
    const ModelInstance& instance = input.instances[i];
    add_instance(instance, input.meshes[instance.mesh], world.first_triangle[i], first_point[i],
                 world);
  });
  return world;
}

}  // namespace backcull::visibility
