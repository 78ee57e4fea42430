// Finding the cells from which each target is seen. Work goes in rounds and pieces that do not
// depend on the threads, so neither does the result.
#pragma once

#include "rays/findings.hpp"

namespace backcull::visibility {

/// From nothing, a first idea of each target.
void sample_roughly(const Findings& findings, double rays, const OnRays& cast);

/// Finds what is still missing, until the rays are spent or it stops finding any.
void sample_finely(const Findings& findings, double rays, const OnRays& cast);

}  // namespace backcull::visibility
