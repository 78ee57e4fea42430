// The steps of <backcull/detail/gltf_steps.hpp> on files in memory, as the fuzzer takes them.
#pragma once

#include "files/output.hpp"
#include "files/source_file.hpp"

namespace backcull::exporting {

detail::ImportedGltf import_primitives(SourceFile& source, KeepOrder keep_order);

/// Edits `source` in place, and hands `write` the files for the path `output`.
detail::WrittenGltf bake_primitives(SourceFile& source, const detail::ImportedGltf& imported,
                                    std::string_view output, const BakeOptions& options,
                                    const std::function<void(const Output&)>& write);

detail::OpenedGltf open_primitives(SourceFile& source);

}  // namespace backcull::exporting
