// What scenes and their tests cost and reject. docs/scenes.md describes them.
#pragma once

#include "views/camera.hpp"

#include <backcull/asset.hpp>
#include <backcull/scene.hpp>

#include <nlohmann/json_fwd.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace backcull::tools {

/// Between neighbours, in radii of the mesh.
inline constexpr double crowd_spacing = 3;

/// A jittered grid about the origin, row by row, with each copy scaled to radius 1 and turned.
std::vector<Placement> crowd_field(const Mesh& mesh, std::size_t count, std::uint64_t seed);
/// From the middle of that field, all around.
std::vector<ViewOptions> crowd_views(std::size_t count);

/// `count` copies of the mesh stand on a field, with about 5% in view. Times are per call, on one
/// thread.
///
///   instances, triangles, clusters   the count, and the size of the mesh
///   in_view                          the part of the instances that had something to draw
///   seconds_scene, seconds_in_turn   Scene::cull(), and cull() on each: the same ranges
///   speedup                          the second over the first
///   seconds_create                   Scene::create()
///   one_percent_moving, all_moving   each has seconds_move, for all its moves, and seconds_refit
nlohmann::ordered_json bench_crowd(const Mesh& mesh, std::size_t count);

/// An array of `width`, `height` and the `seconds` to build a depth pyramid of that size.
nlohmann::ordered_json bench_depth_pyramid();

/// The part of all triangles that the frustum test keeps if clusters are bounded by their stored
/// boxes, by spheres instead, or by both: `kept_by_boxes`, `kept_by_spheres` and `kept_by_both`.
/// The asset must have geometry.
nlohmann::ordered_json bench_boxes(const Asset& asset, std::span<const Camera> cameras);

}  // namespace backcull::tools
