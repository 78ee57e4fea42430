// The times of a cluster test, a triangle and a draw, whose ratios are the baker's two costs.
#pragma once

#include <optional>
#include <string>

namespace backcull::tools {

struct Calibration {
  double cluster_ns = 0;              ///< t
  std::optional<double> triangle_ns;  ///< r; absent if it was not given and drawing failed.
  std::optional<double> draw_ns;      ///< d; absent if it was not given and nothing was drawn.
  std::string renderer;               ///< What drew, if anything did.
  bool software = false;
  std::string draw_error;
};

/// Measures t. Unless r is given it measures that too, and then d unless that is given: a draw is
/// never timed on another renderer than the triangle.
Calibration calibrate(std::optional<double> triangle_ns, std::optional<double> draw_ns);

}  // namespace backcull::tools
