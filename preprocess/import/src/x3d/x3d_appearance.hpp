// Whether an X3D shape can be seen through.
#pragma once

#include "mesh/clarity.hpp"
#include "x3d/x3d_scene.hpp"

namespace backcull::importing::x3d {

/// For an Appearance, a material, or anything that they hold.
Clarity clarity_of(const Node& appearance);

}  // namespace backcull::importing::x3d
