// The stage that writes Mesh::pose_data.
#pragma once

#include "input/surface.hpp"
#include "pose/rig.hpp"

namespace backcull {

/// `mesh` has its cull data, and `ordered` holds its clusters as triangles of the rig's mesh.
std::vector<std::byte> encode_pose_data(const Rig& rig, const Mesh& mesh, const Partition& ordered);

}  // namespace backcull
