// Whether an X3D shape can be seen through.
#pragma once

#include "x3d/x3d_scene.hpp"

namespace backcull::importing::x3d {

/// For an Appearance, a material, or anything that they hold.
bool is_see_through(const Node& appearance);

}  // namespace backcull::importing::x3d
