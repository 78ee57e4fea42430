// Rays from the eye's side, which find whatever shows through an opening. Both functions add what
// they find, and return the sights that were new.
#pragma once

#include "rays/findings.hpp"

namespace backcull::visibility {

/// From random eyes in random directions, as the pixels of frames would go.
std::vector<Lead> look_around(const Findings& findings, double rays, std::uint64_t round,
                              const OnRays& cast);

/// Close to the leads, and most of all to the last. Through a crack, that is where the rest is.
/// The idea is from "Adaptive Global Visibility Sampling" (Bittner et al., 2009).
std::vector<Lead> follow_leads(const Findings& findings, std::span<const Lead> leads, double rays,
                               std::uint64_t round, const OnRays& cast);

}  // namespace backcull::visibility
