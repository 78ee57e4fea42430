// The steps of <backcull/detail/gltf_steps.hpp> on files in memory, as the fuzzer takes them.
#pragma once

#include "files/output.hpp"
#include "files/source_file.hpp"

namespace backcull::exporting {

detail::ImportedGltf import_primitives(SourceFile& source, KeepOrder keep_order);

struct BakedOutput {
  Output output;
  detail::WrittenGltf report;
};

/// `source` is edited in place. Of the output, only the path is used.
BakedOutput bake_primitives(SourceFile& source, const detail::ImportedGltf& imported,
                            std::string_view output, const BakeOptions& options);

detail::OpenedGltf open_primitives(SourceFile& source);

}  // namespace backcull::exporting
