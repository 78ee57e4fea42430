// The figures that backcull is judged by, each beside the peer's from the same run.
#pragma once

#include "harness/subject.hpp"

#include <nlohmann/json_fwd.hpp>

namespace backcull::tools {

/// docs/performance.md defines each figure. `asset` is the model as `options` bake it.
nlohmann::ordered_json bench_headline(const Model& model, const BakeOptions& options,
                                      const Asset& asset, const Peer& peer);

}  // namespace backcull::tools
