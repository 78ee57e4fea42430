// Reading model files. docs/inputs.md gives the formats, rules and limits.
#pragma once

#include <backcull/export.h>
#include <backcull/model.hpp>
#include <backcull/result.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace backcull {

struct ImportedModel {
  /// Every mesh has triangles and is placed at least once. Identical vertices are joined.
  Model model;
  /// What the user should be told, one line each: skipped points and lines, lost precision.
  std::vector<std::string> warnings;
  /// Every file that was read, the model first.
  std::vector<std::string> files_read;
  /// Files that were looked for and absent, such as a material library.
  std::vector<std::string> files_missing;
};

/// Reads the model at the UTF-8 `path`, in this process.
BACKCULL_API Result<ImportedModel> import_model(std::string_view path) noexcept;

/// Whether `path` ends in the extension of a model format, in either letter case. It is for
/// searching folders, so extensions with many other uses, such as .xml and .zip, do not count.
BACKCULL_API bool is_model_path(std::string_view path) noexcept;

}  // namespace backcull
