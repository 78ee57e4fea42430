// Rays from targets towards the cells that are not yet known to see them. However small a target
// is, these find it wherever a fair part of it is in view.
#pragma once

#include "rays/findings.hpp"

namespace backcull::visibility {

class FromTargets {
 public:
  explicit FromTargets(const Findings& findings);

  /// Tries every cell for every target, `rays_each` times on average, and adds what it finds.
  void sweep(float rays_each, std::uint64_t round, const OnRays& cast) const;
  /// Spends the rays where a miss is likeliest, and would cost most pixels. It adds what it finds.
  LeadsByPiece search(double rays, std::uint64_t round, const OnRays& cast) const;

  float area_of(std::uint32_t target) const {
    return areas_[findings_.targets.triangles.starts[target + 1] - 1];
  }

 private:
  /// Calls `visit(cell, weight)` for each cell that is not known to see the target.
  template <class Visit>
  void weigh_cells(std::uint32_t target, const Visit& visit) const;
  std::uint32_t triangle_of(std::uint32_t target, Dice& dice) const;
  /// Stops at the first ray that gets through to the cell.
  void try_cell(std::uint32_t target, std::uint32_t cell, std::uint32_t rays, Dice& dice,
                std::vector<Lead>* leads) const;

  const Findings& findings_;
  std::vector<float> areas_;  ///< Of each target's triangles, summed from its first.
  BitTable facing_;           ///< By target: the cells that may see a front of it.
};

}  // namespace backcull::visibility
