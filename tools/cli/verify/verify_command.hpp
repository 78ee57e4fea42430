// `backcull verify`.
#pragma once

#include "platform/path.hpp"

#include <cstdint>
#include <vector>

namespace backcull::tools {

struct VerifyRequest {
  std::vector<Path> files;
  std::uint32_t view_count = 100;
  std::uint32_t seed = 1;
};

/// Returns whether every file passed.
bool run_verify(const VerifyRequest& request);

}  // namespace backcull::tools
