// The constants that steer the partition and the order. None of them bears on safety.
// docs/algorithms.md explains the cost that they belong to.
#pragma once

#include <cstdint>

namespace backcull::weights {

/// The default costs of testing a cluster and of one more draw, where drawing a triangle costs 1.
inline constexpr float test_cost = 0.8F;
inline constexpr float draw_cost = 25;
/// Setting up a triangle, against shading a vertex.
inline constexpr float triangle = 0.35F;
/// Vertices shaded for each triangle of a mesh that has no seams.
inline constexpr float least_vertices = 0.6F;
/// Vertices that a draw shades again because it starts with an empty cache.
inline constexpr float restart = 5;

// The merge comes before the tour, so these say what the tour will make of its clusters.

/// The draws that any cluster adds, in a mesh of `small_mesh` triangles or more.
inline constexpr float draws_per_cluster = 0.02F;
inline constexpr float small_mesh = 2000;
/// The draws between two clusters that touch, if every eye culls just one. Most such pairs will not
/// follow each other.
inline constexpr float draws_per_border = 0.08F;
/// The part of the vertices on a border that the cache fails to pass from one side to the other.
inline constexpr float border_missed = 0.23F;
/// Vertices shaded again for each edge of a piece that leaves its neighbours for a distant cluster,
/// up to as many edges as the tour would have kept together.
inline constexpr float stray_per_edge = 0.19F;
inline constexpr int stray_edges = 3;

/// Makes up for the offset being taken about the chunk's centre, and for eyes nearer than is
/// typical.
inline constexpr float plane_offset = 1.3F;
/// The chance of frustum culling that a cluster loses per scene radius of its box's three sides.
inline constexpr float size_in_scene = 0.025F;
/// The same per radius of its chunk: dense meshes are seen from close by.
inline constexpr float size_in_chunk = 0.006F;

// With baked visibility, a cluster is drawn for the sampled eyes that see any of its triangles.

/// The part of the chance without it that is added to that, since samples miss small differences.
inline constexpr float beside_visibility = 0.25F;
/// How many times as much a cluster's size counts. What lies apart is seen from different places.
inline constexpr float size_with_visibility = 4;
/// What a cluster's bits cost. The section's size is limited, so more clusters mean fewer cells.
inline constexpr float visibility_bits = 0.2F;

// A mesh that is culled by its pose.

/// Its default draw cost. Skinning makes its vertices, and so the unit, several times as dear.
inline constexpr float posed_draw_cost = 5;
/// The chance of culling that a cluster loses for each unit of its mean Flex.
inline constexpr float flex = 1.5F;
/// How many times as much a morph target counts as a joint does. Faces have many at work at once.
inline constexpr float flex_of_targets = 2;
/// Instead of `stray_per_edge`. Its tour has cheap draws, and keeps nearly all neighbours together.
inline constexpr float posed_stray_per_edge = 5;

/// Triangles that are partitioned together. Their working set stays in a core's cache.
inline constexpr std::uint32_t chunk_triangles = 12000;
/// The size at which clusters stop growing, unless the options set a limit.
inline constexpr std::uint32_t cluster_triangles = 256;
/// Patches compared with each other in the search for unconnected partners.
inline constexpr std::uint32_t similar_patches = 20;

/// In forming groups, the worth of a unit normal against that of the mesh's half extent.
inline constexpr float group_normal = 0.1F;
/// In the tour, the chance that a vertex which two consecutive clusters share is shaded once for
/// both: they must both be drawn, and in one batch.
inline constexpr float tour_shared = 0.45F;
/// In vertices, the charge for a step across the whole group. It stands for the frustum's cuts.
inline constexpr float tour_distance = 1.8F;

}  // namespace backcull::weights
