// Dependency rules in the syntax that Make and Ninja share.
#pragma once

#include "bake/job.hpp"
#include "platform/path.hpp"

#include <optional>
#include <span>
#include <string>

namespace backcull::tools {

/// Throws if a rule could not spell one of the names.
void check_spelling(const Path& output, std::span<const Path> dependencies);

/// For a rule that Ninja and CMake read right, and Make does not.
std::optional<std::string> spelling_warning(const JobResult& result);

/// Writes a rule for each output that is up to date, and no file if there is none.
void write_depfile(const Path& path, std::span<const JobResult> results);

}  // namespace backcull::tools
