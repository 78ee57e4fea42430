// Figures from frames that are drawn on the CPU, as depths alone. They need an asset with geometry,
// and use every core.
#pragma once

#include "measure/pvs_figures.hpp"

namespace backcull::tools {

/// Draws each view at 1,024 × 1,024, with and without the test `pvs`. A pixel is wrong if its depth
/// differs, or if it lacks a surface that can be seen through. It shares nothing with the baker's
/// rays.
WrongPixels measure_wrong_pixels(const Asset& asset, std::span<const Camera> cameras);

/// Of the triangles that the frustum and facing keep, the part that is well behind others. It takes
/// every mesh that does not deform to be opaque and still.
double hidden_part(const Asset& asset, std::span<const Camera> cameras);

}  // namespace backcull::tools
