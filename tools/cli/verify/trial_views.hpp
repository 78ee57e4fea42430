// The views that `backcull verify` tries.
#pragma once

#include "poses/posed_scene.hpp"
#include "views/views_file.hpp"

#include <cstdint>
#include <vector>

namespace backcull::tools {

/// In turn: from orbit, from inside, zoomed in on a triangle, orthographic, and from just either
/// side of a triangle's plane. Each has clip planes and two nested portals. If any instances
/// are posed, the views are of those, and come closer.
std::vector<ViewSpec> trial_views(const PosedScene& scene, std::size_t count, std::uint64_t seed);

/// The view as an element of a views file, with every digit.
std::string view_as_json(const ViewSpec& view);

}  // namespace backcull::tools
