// The two eyes that stand for a camera in the benchmarks of stereo.
#pragma once

#include "views/camera.hpp"

#include <array>

namespace backcull::tools {

/// The left eye, then the right.
using Eyes = std::array<Camera, 2>;

/// As if 64 mm apart, and 2 m from the camera's target.
Eyes parallel_eyes(const Camera& camera);
/// The same, but both look at the target.
Eyes turned_in_eyes(const Camera& camera);
/// Each is turned out by 10°, as in a headset with canted screens.
Eyes canted_eyes(const Camera& camera, double baseline);

}  // namespace backcull::tools
