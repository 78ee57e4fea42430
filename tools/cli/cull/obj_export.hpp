// Kept triangles as a Wavefront OBJ file.
#pragma once

#include "cull/draws.hpp"
#include "poses/posed_scene.hpp"

#include <span>
#include <string>

namespace backcull::tools {

/// Posed, in world space and counter-clockwise in front, with one object per instance that has a
/// draw. The asset must have geometry.
std::string obj_text(const PosedScene& scene, std::span<const Draw> draws);

}  // namespace backcull::tools
