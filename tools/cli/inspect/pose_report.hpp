// What `backcull inspect` prints about meshes that are culled by their pose.
#pragma once

#include "inspect/report.hpp"

#include <cstddef>
#include <string>

namespace backcull::tools {

/// Their figures, and the names that a pose file may use: of at most `mesh_limit` morphed meshes,
/// and of a dozen times as many joints. Empty if there are no such meshes.
std::string pose_text(const Report& report, std::size_t mesh_limit);

}  // namespace backcull::tools
