// Where the time of a bake goes.
#pragma once

#include <backcull/model.hpp>

#include <nlohmann/json_fwd.hpp>

namespace backcull::tools {

/// For each preset, `ranges` and `meshlets`: the median seconds of each stage that ran, on one
/// thread. docs/algorithms.md names the stages.
nlohmann::ordered_json bench_bake_stages(const Model& model);

}  // namespace backcull::tools
