#include "tools/inspect/command.hpp"

#include "tools/inspect/inspect.hpp"

#include <CLI/CLI.hpp>

#include <filesystem>
#include <memory>

namespace backcull::tools {
namespace {

bool same_file(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty()) return false;
  const auto resolved = [](const std::string& path) {
    std::error_code error;
    const auto full = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
    return error ? std::filesystem::path(path) : full;
  };
  return resolved(a) == resolved(b);
}

// CLI::Range would let "nan" through.
void validate(const InspectOptions& options) {
  if (options.min_share && !(*options.min_share >= 0 && *options.min_share <= 1)) {
    throw CLI::ValidationError("--min-share", "must be a fraction from 0 to 1, such as 0.7");
  }
  if (!(options.near_field >= 1 && options.near_field <= 1e6)) {
    throw CLI::ValidationError("--near-field", "must be from 1 to 1000000");
  }
  if (same_file(options.html_file, options.file) || same_file(options.csv_file, options.file) ||
      same_file(options.html_file, options.csv_file)) {
    throw CLI::ValidationError("FILE, --html and --csv must all be different files");
  }
}

}  // namespace

void add_inspect_command(CLI::App& app) {
  const auto options = std::make_shared<InspectOptions>();
  const CLI::Validator not_empty(
      [](const std::string& value) { return value.empty() ? "the value is empty" : ""; }, "");
  CLI::App* command = app.add_subcommand("inspect", "Report how well a baked file culls, and why");
  command->add_option("FILE", options->file, "A .bcull file")->required();
  CLI::Option* json = command->add_flag("--json", options->json, "Print the report as JSON");
  command->add_flag("--clusters", options->list_clusters, "List every cluster in the JSON")
      ->needs(json);
  command->add_option("--csv", options->csv_file, "Write each cluster's bounds and P(C)")
      ->type_name("FILE")
      ->check(not_empty);
  command->add_option("--html", options->html_file, "Write a self-contained page with a 3D view")
      ->type_name("FILE")
      ->check(not_empty);
  command
      ->add_option_function<double>(
          "--min-share", [options](double share) { options->min_share = share; },
          "Fail if clusters reject less than this fraction of the back faces")
      ->check(not_empty);
  command
      ->add_option_function<std::string>(
          "--views",
          [options](const std::string& views) { options->inside_views = views == "inside"; },
          "Measure from around the model (default) or from inside its box")
      ->check(CLI::IsMember({"around", "inside"}));
  command
      ->add_option("--near-field", options->near_field,
                   "The multiple of a cluster's box that near-field P(C) is for")
      ->capture_default_str();
  command->add_option("--top", options->top, "How many meshes and warnings to list")
      ->check(CLI::Range(0, 1'000'000'000).description(""))
      ->capture_default_str();
  command->callback([options] {
    validate(*options);
    inspect(*options);
  });
}

}  // namespace backcull::tools
