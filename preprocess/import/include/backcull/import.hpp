// Reading model files. docs/inputs.md gives the formats, rules and limits.
#pragma once

#include <backcull/export.h>
#include <backcull/model.hpp>
#include <backcull/result.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace backcull {

/// The settings of import_model().
struct ImportOptions {
  /// Turn and scale an FBX file into metres with y up, by the unit and axes that it states.
  bool convert_fbx = false;
  /// Nodes, with their children, and meshes and materials of these names become Motion::movable.
  /// A * stands for any text.
  std::vector<std::string> movable;
};

/// A model, and what its reader has to report.
struct ImportedModel {
  /// Every mesh has triangles and is placed at least once. Identical vertices are joined.
  Model model;
  /// What the user should be told, one line each: skipped points and lines, lost precision.
  std::vector<std::string> warnings;
  /// Every file that was read, the model first.
  std::vector<std::string> files_read;
  /// Files that were looked for and absent, such as a material library.
  std::vector<std::string> files_missing;
  /// What may surprise, though nothing was lost or misread: a unit, a choice that was made.
  std::vector<std::string> notes;
  /// For each of `files_read`, the XXH128 of the very bytes that were read, in hexadecimal. Empty
  /// for a file of which only the presence mattered.
  std::vector<std::string> file_hashes;
};

/// Reads the model at the UTF-8 `path`, in this process. A deeply nested file takes up to 1 MB of
/// stack, and more in a debug build, which Windows and macOS do not give a thread by default.
BACKCULL_API Result<ImportedModel> import_model(std::string_view path) noexcept;
/// The same, with settings.
BACKCULL_API Result<ImportedModel> import_model(std::string_view path,
                                                const ImportOptions& options) noexcept;

/// Whether `path` ends in the extension of a model format, in either letter case. It is for
/// searching folders, so extensions with many other uses, such as .xml and .zip, do not count.
BACKCULL_API bool is_model_path(std::string_view path) noexcept;

}  // namespace backcull
