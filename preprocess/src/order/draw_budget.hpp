// Choosing the draw cost when the caller gives no cost: the default, raised if the model's expected
// draws exceed a budget. Small meshes with many normals need that; large ones never do.
#pragma once

#include "input/placed_meshes.hpp"

#include <optional>
#include <span>

namespace backcull {

class DrawBudget {
 public:
  explicit DrawBudget(std::span<const PlacedMesh> meshes);

  float first_draw_cost() const;
  /// Whether the model is a test shape, such as a cube, and its draws are priced at next to
  /// nothing. It then costs too little to matter, and is culled so that a first trial shows
  /// something.
  bool is_negligible(float draw_cost) const;

  /// Takes the draws that a bake led to, and returns whether it is the best so far.
  bool record(float draw_cost, double draws);
  /// The draw cost to try next, if another bake is worth its time.
  std::optional<float> next_draw_cost() const;

 private:
  struct Attempt {
    double draw_cost;
    double load;  ///< Of the draws allowed beyond one per instance: above 1 is too many.
  };

  double instances_ = 0;
  double triangles_ = 0;
  std::optional<Attempt> over_;    ///< The latest with too many draws,
  std::optional<Attempt> before_;  ///< and the one before that.
  std::optional<Attempt> within_;
  int attempts_ = 0;
};

}  // namespace backcull
