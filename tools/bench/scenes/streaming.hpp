// What it costs to change a scene, and to cull one that has changed much.
#pragma once

#include <backcull/asset.hpp>

#include <nlohmann/json_fwd.hpp>

#include <cstddef>

namespace backcull::tools {

/// On the field of bench_crowd(), with this many copies of the mesh:
///
///   seconds_add, seconds_remove, seconds_hide   one change, at a random place
///   seconds_move                                one move() and one refit()
///   grown, replaced, swept    Scene::cull() over that in a new scene of the same instances, after
///                             adding each in random order to an empty scene; after then replacing
///                             random ones three times over; and after the field then moves on by
///                             twice its length, row by row
nlohmann::ordered_json bench_streaming(const Mesh& mesh, std::size_t count);

}  // namespace backcull::tools
