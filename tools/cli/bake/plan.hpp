// Which models to bake, and where each output goes.
#pragma once

#include "bake/bake_command.hpp"
#include "platform/path.hpp"

#include <optional>
#include <string>
#include <vector>

namespace backcull::tools {

struct BakeJob {
  Path input;
  Path output;
  std::string refusal;  ///< Why the job must not run; empty if it may.
};

/// With its dot.
std::string_view extension_of(OutputFormat format);

/// If the request's output is one file, the format that its name asks for.
std::optional<OutputFormat> format_named_by(const BakeRequest& request);

/// One job per model, in the order of the inputs and by name within a folder.
std::vector<BakeJob> plan_jobs(const BakeRequest& request);

}  // namespace backcull::tools
