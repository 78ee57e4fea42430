// The record in a baked file of what it was made from, by which unchanged models are skipped.
#pragma once

#include "bake/bake_command.hpp"
#include "platform/path.hpp"

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>
#include <backcull/import.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

struct Stamp {
  /// The other files that the importer read or looked for, relative to the model's folder.
  std::vector<Path> companions;
  /// Of the version, the settings, and the names and contents of the model and its companions.
  std::string hash;
};

/// The stamp for the bytes that the import read, whatever the files hold by now.
Stamp make_stamp(const Path& model, const ImportedModel& imported, const BakeRequest& request);

/// The first file that no longer holds what the import read.
std::optional<Path> changed_since_read(const ImportedModel& imported);

/// Adds the stamp to the options' properties.
void record_stamp(const Stamp& stamp, const Path& model, BakeOptions& options);
bool is_stamp_key(std::string_view key);

/// The stamp that the asset holds, with an empty hash if it has none.
Stamp recorded_stamp(const Asset& asset);

/// The files that an import would read, if they and the settings are those of the stamp.
std::optional<std::vector<Path>> unchanged_sources(const Stamp& stamp, const Path& model,
                                                   const BakeRequest& request);

}  // namespace backcull::tools
