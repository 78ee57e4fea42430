// `backcull cull`.
#pragma once

#include "cull/draws.hpp"
#include "platform/path.hpp"
#include "views/views_file.hpp"

#include <optional>

namespace backcull::tools {

struct CullRequest {
  Path file;
  Path views_file;
  /// The one view, or with a views file the settings for those of its views that lack them.
  ViewSpec view;
  std::optional<TestList> tests;
  Path obj;
  bool json = false;
  Path pose_file;
};

void run_cull(const CullRequest& request);

}  // namespace backcull::tools
