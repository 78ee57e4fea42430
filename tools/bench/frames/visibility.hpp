// The figures of baked visibility, for one model.
#pragma once

#include "frames/frame_times.hpp"

#include <backcull/bake.hpp>

#include <string>

namespace backcull::tools {

/// As members of a JSON object. `options` must ask for visibility.
std::string visibility_report(const Model& model, const BakeOptions& options,
                              const example::Target& target, FrameSettings settings);

}  // namespace backcull::tools
