// From bits for triangles, to what steers the baker, and on to bits for its clusters.
#pragma once

#include "pvs_section.hpp"
#include "rays/findings.hpp"

namespace backcull::visibility {

/// Each triangle as a target of its own.
Targets single_triangles(const World& world);

/// VisibilityStages::survey(), from a row of `seen` for each triangle.
std::vector<std::vector<EyeSet>> steering_for(const VisibilityInput& input, const World& world,
                                              const CellTree& cells, const BitTable& seen,
                                              const WorldEyes& eyes);

struct PlacedClusters {
  Targets targets;
  std::vector<InstanceTargets> instances;
};

/// Each cluster of each still instance as a target.
PlacedClusters place_clusters(const VisibilityInput& input, const World& world,
                              std::span<const Partition* const> clusters);

/// The bits of the targets in `cells`, from those of their triangles in cells that are no larger.
BitTable gather_bits(const Targets& targets, const CellTree& cells, const BitTable& of_triangles,
                     const CellTree& their_cells);

/// Gives each cell the bits of all the others that are in the same cell of `coarser`.
void share_bits(BitTable& seen, const CellTree& cells, const CellTree& coarser);

}  // namespace backcull::visibility
