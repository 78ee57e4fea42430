// The stage that lets the merge and the tour see a mesh's joints and targets, through made-up
// poses.
#pragma once

#include "bounds/bounds.hpp"
#include "pose/flex.hpp"
#include "pose/rig.hpp"

#include <map>

namespace backcull {

class PoseSteering {
 public:
  PoseSteering(const Rig& rig, const Surface& surface, const MeshEyes& eyes);

  const Flex& flex(std::size_t triangle) const { return flexes_[triangle]; }

  /// The eyes that are likely to cull a cluster, each of which meets the mesh in some pose.
  EyeSet culled_from(const Bounds& cluster, std::span<const std::uint32_t> triangles) const;

 private:
  UnsetVector<Flex> flexes_;
  std::vector<std::uint32_t> main_joints_;  ///< By triangle.
  std::map<std::uint32_t, MeshEyes> eyes_;  ///< As each of those joints meets them.
};

}  // namespace backcull
