// What opening a file does not check: that its sections describe the same triangles.
#pragma once

#include <backcull/asset.hpp>

namespace backcull::tools {

/// Throws std::runtime_error with the first disagreement.
void check_sections(const Mesh& mesh);

}  // namespace backcull::tools
