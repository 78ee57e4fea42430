// The flags of `backcull verify`.
#include "commands.hpp"
#include "flags.hpp"
#include "verify/verify_command.hpp"

#include <memory>

namespace backcull::tools {

void add_verify_command(CLI::App& root) {
  CLI::App& app = *root.add_subcommand(
      "verify", "Check baked files, and that culling them loses no visible triangle");
  const auto request = std::make_shared<VerifyRequest>();
  const Flags flags(app, "Options");
  flags.files("FILE", request->files, "Baked files: .bcull, .glb or .gltf");
  flags.count("--view-count", request->view_count, 1, 1'000'000,
              fmt::format("Views to try with each set of tests [{}]", request->view_count));
  flags.count("--seed", request->seed, 0, UINT32_MAX,
              fmt::format("Chooses the views and poses [{}]", request->seed));
  app.callback([request] {
    if (!run_verify(*request)) throw JobsFailed{};
  });
}

}  // namespace backcull::tools
