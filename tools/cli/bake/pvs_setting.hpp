// Baked visibility for `backcull bake`, which a build may lack.
#pragma once

#include <backcull/bake.hpp>

#include <memory>

namespace backcull::tools {

inline constexpr double least_pvs_effort = 0.01;
inline constexpr double most_pvs_effort = 100;

/// Throws std::runtime_error in a build without Embree.
std::shared_ptr<const PvsBaker> make_pvs_baker(double effort);

}  // namespace backcull::tools
