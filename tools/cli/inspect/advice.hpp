// Turning figures into things that the asset's owner can do.
#pragma once

#include "inspect/report.hpp"

#include <string>
#include <vector>

namespace backcull::tools {

/// Warnings first. Empty for a mesh that culls well.
std::vector<Advice> advise(const Asset& asset, const MeshReport& report);

/// Whether baking was worth it and, if not, the main reason.
std::string verdict_on(const Asset& asset, const Figures& total);

}  // namespace backcull::tools
