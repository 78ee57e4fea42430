// The constants that steer the partition and the order. None of them bears on safety.
// docs/architecture.md explains the cost that they belong to.
#pragma once

#include <cstdint>

namespace backcull::weights {

/// The cost of shading a vertex, where drawing a triangle costs 1.
inline constexpr float vertex = 0.5F;
/// How much of the chance lost to the width of the box of normals is charged on top of the sampled
/// loss. Samples see only the hull of the planes, and see it coarsely.
inline constexpr float normal_box = 0.6F;
/// The chance of frustum culling that a cluster loses per scene radius of its box's three sides.
inline constexpr float size_in_scene = 0.03F;
/// The same per radius of its chunk: dense meshes are seen from close by.
inline constexpr float size_in_chunk = 0.003F;

/// Triangles that are partitioned together. Their working set stays in a core's cache.
inline constexpr std::uint32_t chunk_triangles = 12000;
/// The size at which clusters stop growing, unless the options set a limit.
inline constexpr std::uint32_t cluster_triangles = 256;
/// Patches compared with each other in the search for unconnected partners.
inline constexpr std::uint32_t similar_patches = 20;

/// In forming groups, the worth of a unit normal against that of the mesh's half extent.
inline constexpr float group_normal = 0.4F;
/// In ordering a group, in sampled viewpoints that tell two clusters apart: the reward for a shared
/// vertex, and the charge for lying a whole group's width apart.
inline constexpr float tour_vertex = 4;
inline constexpr float tour_distance = 30;

}  // namespace backcull::weights
