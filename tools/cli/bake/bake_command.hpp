// `backcull bake`.
#pragma once

#include "bake/isolated_import.hpp"
#include "platform/path.hpp"

#include <backcull/bake.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace backcull::tools {

enum class OutputFormat : std::uint8_t { bcull, glb, gltf };

struct BakeRequest {
  std::vector<Path> inputs;                   ///< Models and folders.
  Path output;                                ///< A file, a folder, or empty for beside the input.
  bool keep_extension = false;                ///< Name outputs a.obj.bcull instead of a.bcull.
  OutputFormat format = OutputFormat::bcull;  ///< Of the outputs that `output` does not name.
  ImportOptions import_options;
  BakeOptions options;
  double pvs_effort = 1;  ///< That of `options.pvs`, if it is set.
  /// The config and views files. Every output depends on them.
  std::vector<Path> settings_files;
  Path depfile;
  std::uint64_t memory = 0;  ///< In bytes; 0 is half of the machine's.
  ImportLimits import_limits;
  bool force = false;
  bool json = false;
  bool quiet = false;
};

/// Returns whether every model was baked or up to date.
bool run_bake(const BakeRequest& request);

}  // namespace backcull::tools
