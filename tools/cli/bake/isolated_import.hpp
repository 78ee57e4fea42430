// Importing in a child process, so that a crash, hang or memory blow-up in a model reader costs
// one file and not the batch.
#pragma once

#include <backcull/detail/gltf_steps.hpp>
#include <backcull/import.hpp>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

namespace backcull::tools {

/// What one import may use. Zero chooses a default that grows with the size of the model's files.
struct ImportLimits {
  /// Wall-clock time. The default is 60 s, plus 1 s per MiB.
  std::chrono::milliseconds time{0};
  /// Memory in bytes. The default is 4 GiB, plus 200 bytes per byte, up to what the machine has.
  std::uint64_t memory = 0;
};

/// The size of the model's file, and of the .bin file of the same name that usually holds a .gltf
/// file's geometry. What cannot be read counts as 0.
std::uint64_t model_bytes(std::string_view path);

/// Runs import_model() in a new copy of this program, whose main() must call run_import_child().
/// Any number of threads may call it at once. The child dies with its parent.
Result<ImportedModel> import_isolated(std::string_view path, const ImportLimits& limits = {},
                                      const ImportOptions& options = {});
/// The same for detail::import_gltf() and detail::open_gltf().
Result<detail::ImportedGltf> import_gltf_isolated(std::string_view path, const ImportLimits& limits,
                                                  const ImportOptions& options,
                                                  KeepOrder keep_order);
Result<detail::OpenedGltf> open_gltf_isolated(std::string_view path);

/// Call this first in main(). If the process is a child of import_isolated(), it does the import
/// and returns the status to exit with.
std::optional<int> run_import_child(int argc, char** argv);

}  // namespace backcull::tools
