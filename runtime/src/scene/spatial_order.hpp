// The order in which a scene's hierarchy holds its instances.
#pragma once

#include <backcull/scene.hpp>

#include <vector>

namespace backcull {

struct PlacedPoint {
  Vector3 position;
  std::uint32_t instance;
};

/// Each aligned run of 8, 64, 512, … is compact.
std::vector<PlacedPoint> spatial_order(std::span<const Placement> placements);

}  // namespace backcull
