// The backcull command: its help and exit status. docs/cli.md is the manual.
#include "bake/isolated_import.hpp"
#include "cli11.hpp"
#include "commands.hpp"
#include "console/console.hpp"
#include "program.hpp"

#include <fmt/core.h>

#include <cstdio>

namespace backcull::tools {
namespace {

constexpr int exit_failed = 1;
constexpr int exit_usage = 2;

int usage_error(const CLI::App& app, std::string_view message) {
  print_message("error", message);
  const auto commands = app.get_subcommands();
  fmt::print(stderr, "Try 'backcull {}--help'.\n",
             commands.empty() ? "" : commands[0]->get_name() + " ");
  return exit_usage;
}

int run_command(int argc, char** argv) {
  CLI::App app("Clustered backface culling: bake models, then cull them at run time.", "backcull");
  app.set_version_flag("--version", "backcull " BACKCULL_VERSION, "Print the version and exit");
  app.require_subcommand(0, 1);
  app.allow_windows_style_options(false);  // "/art/a.obj" is a path everywhere.
  add_bake_command(app);
  add_inspect_command(app);
  add_cull_command(app);
  add_verify_command(app);
  add_calibrate_command(app);
  app.footer(
      "Each command has its own --help.\n"
      "Exit status: 0 on success, 1 on a failed job, 2 on wrong usage.");
  try {
    app.parse(argc, argv);
    if (!app.get_subcommands().empty()) return 0;
    std::fputs(app.help().c_str(), stderr);
    return exit_usage;
  } catch (const CLI::Success& request) {
    return app.exit(request);  // --help or --version
  } catch (const CLI::ParseError& error) {
    return usage_error(app, error.what());
  } catch (const UsageError& error) {
    return usage_error(app, error.what());
  }
}

}  // namespace
}  // namespace backcull::tools

int main(int argc, char** argv) {
  using namespace backcull::tools;
  start_program(argc, argv);
  if (const std::optional<int> status = run_import_child(argc, argv)) return *status;
  try {
    const int status = run_command(argc, argv);
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
    print_message("error", "cannot write to standard output");
  } catch (const JobsFailed&) {
  } catch (const std::bad_alloc&) {
    print_message("error", "out of memory");
  } catch (const std::exception& error) {
    print_message("error", error.what());
  }
  return exit_failed;
}
