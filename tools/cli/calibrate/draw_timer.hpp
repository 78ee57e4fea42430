// Timing draws. The OpenGL code is a module that is loaded on demand, so that the command starts on
// machines without OpenGL.
#pragma once

#include <backcull/asset.hpp>

#include <span>
#include <string>

namespace backcull::tools {

struct DrawRequest {
  const Mesh* mesh;
  Matrix4 clip_from_world;
  std::span<const Range> ranges;
};

struct DrawTiming {
  double seconds = 0;  ///< To draw all of the ranges once.
  std::string renderer;
  bool software = false;
};

/// Throws std::runtime_error if the module or OpenGL is missing.
DrawTiming time_draws(const DrawRequest& request);

/// The type of the module's entry point, backcull_time_draws().
using TimeDraws = void(const DrawRequest& request, DrawTiming& timing);

}  // namespace backcull::tools
