// The stage that cuts the viewpoint region into cells, where that hides most triangles.
#pragma once

#include "cells/cell_tree.hpp"
#include "cells/expected_eyes.hpp"

namespace backcull::visibility {

/// Casts about `rays` rays. `advance` takes the part of them that was just cast.
CellPlan choose_cells(const World& world, const Tracer& tracer, const ExpectedEyes& eyes,
                      std::size_t cell_count, double rays,
                      const std::function<void(double)>& advance);

}  // namespace backcull::visibility
