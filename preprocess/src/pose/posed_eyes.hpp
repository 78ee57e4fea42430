// The stage that lets the merge and the tour see a mesh's joints and targets. Each sample eye meets
// the mesh in a made-up pose, so triangles that turn apart are drawn for different eyes.
#pragma once

#include "input/surface.hpp"
#include "pose/rig.hpp"

namespace backcull {

/// For each triangle, the eyes that it faces.
std::vector<EyeSet> eyes_in_poses(const Rig& rig, Winding winding, const Surface& surface,
                                  const MeshEyes& eyes);

}  // namespace backcull
