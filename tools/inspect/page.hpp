#pragma once

#include "tools/inspect/clusters.hpp"
#include "tools/inspect/report.hpp"

#include <string>

namespace backcull::tools {

/// One HTML page that needs no other file and no network.
std::string report_page(const Report& report, const ClusterTable& clusters);

}  // namespace backcull::tools
