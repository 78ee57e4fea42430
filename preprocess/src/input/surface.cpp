#include "input/surface.hpp"

#include "maths/affine.hpp"
#include "maths/face_normal.hpp"
#include "maths/glm_bridge.hpp"
#include "mesh.hpp"
#include "support/key_table.hpp"

#include <algorithm>
#include <limits>

namespace backcull {
namespace {

layout::CullHeader mesh_space_of(const Box& box) {
  layout::CullHeader space{.centre = centre_of(box)};
  for (std::size_t k = 0; k < 3; ++k) {
    space.scale = std::max(space.scale, (box.high[k] - box.low[k]) / 2);
  }
  if (space.scale == 0) space.scale = 1;
  return space;
}

glm::vec3 onto_cube(const Vector3& normal, double sign) {
  const double largest = std::max({std::abs(normal[0]), std::abs(normal[1]), std::abs(normal[2])});
  const double scale = largest > 0 ? sign / largest : 0;
  return {normal[0] * scale, normal[1] * scale, normal[2] * scale};
}

struct DoubtfulNormal {
  glm::vec3 normal;
  glm::vec3 doubt;
};

// The normal is a × b + b × c + c × a. Moving a by δ adds δ × (b − c), and likewise for the other
// corners. What is left is twice the area of the three moves' own triangle, which seen along any
// axis lies in a square of side 2·tolerance.
DoubtfulNormal doubtful_normal(const std::array<const float*, 3>& corners, double sign,
                               double tolerance) {
  const Vector3 normal = face_normal(corners[0], corners[1], corners[2]);
  Vector3 travel{};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      travel[k] += std::abs(double{corners[i][k]} - corners[(i + 1) % 3][k]);
    }
  }
  Vector3 doubt;
  double largest = 0;
  bool has_side = false;
  for (std::size_t k = 0; k < 3; ++k) {
    doubt[k] = tolerance * (travel[(k + 1) % 3] + travel[(k + 2) % 3] + 4 * tolerance);
    largest = std::max(largest, std::abs(normal[k]) + doubt[k]);
    has_side |= std::abs(normal[k]) > doubt[k];
  }
  // It may come to face any way. A box around zero holds a small multiple of every plane.
  if (!has_side) return {glm::vec3(0.25F), glm::vec3(0.75F)};
  return {to_glm(normal) * (sign / largest), to_glm(doubt) / largest};
}

}  // namespace

Partition concatenate(std::span<const Partition> parts) {
  Partition whole;
  std::size_t triangles = 0;
  for (const Partition& part : parts) triangles += part.triangles.size();
  whole.triangles = with_room<std::uint32_t>(triangles);
  for (const Partition& part : parts) {
    const std::uint32_t base = whole.starts.back();
    whole.triangles.insert(whole.triangles.end(), part.triangles.begin(), part.triangles.end());
    whole.runs.insert(whole.runs.end(), part.runs.begin(), part.runs.end());
    for (const std::uint32_t end : std::span(part.starts).subspan(1)) {
      whole.starts.push_back(base + end);
    }
  }
  return whole;
}

NumberedCorners number_corners(const Surface& surface, std::span<const std::uint32_t> triangles) {
  NumberedCorners mesh{std::vector<std::uint32_t>(3 * triangles.size())};
  KeyTable<std::uint32_t> numbers;
  numbers.reset(mesh.corners.size());
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint32_t number =
          numbers.find_or_add(surface.vertex(triangles[t], k), mesh.vertex_count);
      mesh.vertex_count += number == mesh.vertex_count ? 1 : 0;
      mesh.corners[3 * t + k] = number;
    }
  }
  return mesh;
}

Box box_of(std::span<const float> positions, std::span<const std::uint32_t> indices) {
  constexpr float far = std::numeric_limits<float>::infinity();
  std::array low{far, far, far};
  std::array high{-far, -far, -far};
  for (const std::size_t index : indices) {
    for (std::size_t k = 0; k < 3; ++k) {
      low[k] = std::min(low[k], positions[3 * index + k]);
      high[k] = std::max(high[k], positions[3 * index + k]);
    }
  }
  return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
}

Surface make_surface(const Mesh& mesh, std::span<const float> positions,
                     std::span<const std::uint32_t> indices) {
  Surface surface{
      .space = mesh_space_of(mesh.box), .indices = indices, .has_facing = has_facing(mesh)};
  surface.points.resize(positions.size() / 3);
  const double unit = 1 / surface.space.scale;
  for_each_index(surface.points.size(), light_work, [&](std::size_t v) {
    for (int k = 0; k < 3; ++k) {
      surface.points[v][k] =
          static_cast<float>((positions[3 * v + k] - surface.space.centre[k]) * unit);
    }
  });

  std::vector<std::uint8_t> used(surface.points.size());
  for (const std::uint32_t v : indices) used[v] = 1;
  surface.vertex_count = static_cast<std::uint32_t>(std::ranges::count(used, 1));

  surface.normals.resize(indices.size() / 3);
  surface.tolerance = static_cast<float>(mesh.position_tolerance * unit);
  if (mesh.position_tolerance > 0) surface.doubts.assign(surface.normals.size(), glm::vec3(0));
  const double sign = mesh.winding == Winding::ccw ? 1 : -1;
  for_each_index(surface.normals.size(), light_work, [&](std::size_t t) {
    const auto corner = [&](std::size_t k) {
      return &positions[3 * std::size_t{surface.vertex(t, k)}];
    };
    const std::array corners{corner(0), corner(1), corner(2)};
    // A triangle that names one vertex twice has no area wherever that moves.
    if (!surface.has_facing || corners[0] == corners[1] || corners[1] == corners[2] ||
        corners[2] == corners[0]) {
      surface.normals[t] = glm::vec3(0);
    } else if (surface.doubts.empty()) {
      surface.normals[t] = onto_cube(face_normal(corners[0], corners[1], corners[2]), sign);
    } else {
      const auto [normal, doubt] = doubtful_normal(corners, sign, mesh.position_tolerance);
      surface.normals[t] = normal;
      surface.doubts[t] = doubt;
    }
  });
  return surface;
}

}  // namespace backcull
