// Culling a scene into a list that needs no buffers from the caller.
#pragma once

#include <backcull/scene.hpp>

#include <cstdint>
#include <vector>

namespace backcull::tools {

struct Draw {
  std::uint32_t instance = 0;
  Range range{};
  bool mirrored = false;
};

/// Sorted by instance, and within one instance as the runtime gave them. `tests` are the view's.
std::vector<Draw> cull_scene(const Scene& scene, const View& view, const Tests& tests,
                             Counters* counters = nullptr);

}  // namespace backcull::tools
