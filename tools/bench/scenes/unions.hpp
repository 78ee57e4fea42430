// What several views in one call cost and keep. docs/performance.md describes the rigs.
#pragma once

#include <backcull/asset.hpp>

#include <nlohmann/json_fwd.hpp>

namespace backcull::tools {

/// For each of `parallel`, `turned_in`, `headset` and `cube`:
///
///   time_ratio        Scene::cull() in the union over that in one view, with the making of every
///                     view. For `cube`, it is over six separate calls
///   mesh_time_ratio   the same with cull() on each instance
///   kept_ratio        the triangles kept, over those that any view keeps on its own
nlohmann::ordered_json bench_unions(const Asset& asset);

}  // namespace backcull::tools
