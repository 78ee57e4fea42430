#include "partition/chunk.hpp"

#include "bounds/bounds.hpp"
#include "maths/whole_numbers.hpp"
#include "pose/pose_steering.hpp"
#include "support/kd_split.hpp"
#include "support/key_table.hpp"
#include "support/parallel.hpp"
#include "support/weights.hpp"

#include <glm/geometric.hpp>

namespace backcull {
namespace {

std::int16_t to_lane(float x) {
  return static_cast<std::int16_t>(std::clamp(x, -1.0F, 1.0F) * lane_reach);
}

/// What a chunk's lanes are measured in.
struct LaneSpace {
  glm::vec3 centre;
  float unit;
  float offset_unit;  ///< Turns a plane's offset into the angle that loses as many eyes.
};

/// Keeps the merge from spoiling a cluster with a triangle that a position tolerance may turn far.
void add_doubt(const glm::vec3& normal, const glm::vec3& doubt, Patch& patch) {
  for (int k = 0; k < 3; ++k) {
    patch.low[k] = to_lane(normal[k] - doubt[k]);
    patch.high[k] = to_lane(normal[k] + doubt[k]);
  }
  if (glm::any(glm::greaterThan(glm::abs(normal), doubt))) return;
  patch.backs = patch.fewest_backs = 0;
}

glm::vec4 plane_of(const Surface& surface, std::uint32_t triangle) {
  const glm::vec3& normal = surface.normals[triangle];
  return {normal, -glm::dot(normal, surface.corner(triangle, 0))};
}

Patch patch_of(const Surface& surface, std::uint32_t triangle, const MeshEyes& eyes,
               const LaneSpace& space) {
  Patch patch = empty_patch;
  const Extent extent = extent_of(surface, {&triangle, 1});
  for (int k = 0; k < 3; ++k) {
    patch.low[4 + k] = to_lane((extent.low[k] - space.centre[k]) * space.unit);
    patch.high[4 + k] = to_lane((extent.high[k] - space.centre[k]) * space.unit);
  }
  const glm::vec3& normal = surface.normals[triangle];
  if (normal == glm::vec3(0)) {
    if (!surface.has_facing) patch.fewest_backs = 0;
    return patch;
  }
  const glm::vec3& point = surface.corner(triangle, 0);
  patch.planes = 1;
  patch.backs = patch.fewest_backs = share_of(eyes_behind(eyes, plane_of(surface, triangle)));
  for (int k = 0; k < 3; ++k) patch.low[k] = patch.high[k] = to_lane(normal[k]);
  const float offset = glm::dot(normal, point - space.centre) / glm::length(normal);
  patch.low[3] = patch.high[3] = to_lane(offset * space.offset_unit);
  if (!surface.doubts.empty()) add_doubt(normal, surface.doubts[triangle], patch);
  return patch;
}

EyeSet drawn_from(const Surface& surface, std::uint32_t triangle, const MeshEyes& eyes) {
  if (!surface.has_facing) return surface.seen_from[triangle];
  if (surface.normals[triangle] == glm::vec3(0)) return {};
  return surface.seen_from[triangle] & ~eyes_behind(eyes, plane_of(surface, triangle));
}

/// Pairs each edge with one other on the same two vertices, however many triangles meet there.
std::vector<std::array<std::uint16_t, 3>> find_neighbours(
    const Surface& surface, std::span<const std::uint32_t> triangles) {
  std::vector<std::array<std::uint16_t, 3>> neighbours(triangles.size(),
                                                       {Chunk::none, Chunk::none, Chunk::none});
  constexpr std::uint32_t paired = ~0U;
  KeyTable<std::uint64_t> waiting;
  waiting.reset(3 * triangles.size());
  for (std::uint32_t t = 0; t < triangles.size(); ++t) {
    const std::array<std::uint64_t, 3> corners{surface.vertex(triangles[t], 0),
                                               surface.vertex(triangles[t], 1),
                                               surface.vertex(triangles[t], 2)};
    // One that names a vertex twice would come between two real neighbours.
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
    for (std::uint32_t k = 0; k < 3; ++k) {
      const std::uint64_t a = corners[k];
      const std::uint64_t b = corners[k == 2 ? 0 : k + 1];
      std::uint32_t& other = waiting.find_or_add(std::min(a, b) << 32 | std::max(a, b), paired);
      if (other == paired) {
        other = 4 * t + k;
        continue;
      }
      neighbours[t][k] = static_cast<std::uint16_t>(other / 4);
      neighbours[other / 4][other % 4] = static_cast<std::uint16_t>(t);
      other = paired;
    }
  }
  return neighbours;
}

}  // namespace

Partition split_into_chunks(const Surface& surface) {
  UnsetVector<KdPoint> points(surface.triangle_count());
  for_each_index(points.size(), light_work, [&](std::size_t t) {
    const glm::vec3 sum = surface.corner(t, 0) + surface.corner(t, 1) + surface.corner(t, 2);
    points[t] = {{sum.x, sum.y, sum.z}, static_cast<std::uint32_t>(t)};
  });
  Partition chunks;
  chunks.triangles = with_room<std::uint32_t>(points.size());
  for (const std::span<KdPoint> cell : split_into_cells(points, weights::chunk_triangles)) {
    for (const KdPoint& point : cell) chunks.triangles.push_back(point.id);
    chunks.close_cluster();
  }
  return chunks;
}

Partition split_into_runs(std::vector<std::uint32_t> order) {
  Partition chunks{std::move(order)};
  const std::size_t total = chunks.triangles.size();
  const std::size_t count = divide_up(total, weights::chunk_triangles);
  for (std::size_t i = 1; i <= count; ++i) {
    chunks.starts.push_back(static_cast<std::uint32_t>(total * i / count));
  }
  return chunks;
}

Chunk make_chunk(const Surface& surface, std::span<const std::uint32_t> triangles,
                 const MeshEyes& eyes, const BakeSettings& settings) {
  const Extent extent = extent_of(surface, triangles);
  const float radius = std::max(glm::length(extent.half()), 1e-9F);
  const LaneSpace space{extent.centre(), 1 / radius, weights::plane_offset / eyes.typical_distance};

  Chunk chunk{.cost = make_cost_model(settings, surface, eyes, radius),
              .neighbours = find_neighbours(surface, triangles)};
  chunk.patches.reserve(triangles.size());
  for (const std::uint32_t t : triangles) {
    chunk.patches.push_back(patch_of(surface, t, eyes, space));
    if (!surface.seen_from.empty()) chunk.drawn_from.push_back(drawn_from(surface, t, eyes));
    if (surface.poses != nullptr) chunk.flexes.push_back(surface.poses->flex(t));
  }
  return chunk;
}

}  // namespace backcull
