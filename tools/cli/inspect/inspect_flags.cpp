// The flags of `backcull inspect`.
#include "cli11.hpp"
#include "commands.hpp"
#include "inspect/inspect_command.hpp"
#include "platform/file_system.hpp"

#include <memory>

namespace backcull::tools {
namespace {

bool same_file(const std::string& a, const std::string& b) {
  return !a.empty() && !b.empty() && platform::place_of(a) == platform::place_of(b);
}

// CLI::Range would let "nan" through.
void validate(const InspectRequest& request) {
  if (request.min_share && !(*request.min_share >= 0 && *request.min_share <= 1)) {
    throw CLI::ValidationError("--min-share", "must be a fraction from 0 to 1, such as 0.7");
  }
  if (!(request.near_field >= 1 && request.near_field <= 1e6)) {
    throw CLI::ValidationError("--near-field", "must be from 1 to 1000000");
  }
  if (same_file(request.html_file, request.file) || same_file(request.csv_file, request.file) ||
      same_file(request.html_file, request.csv_file)) {
    throw CLI::ValidationError("FILE, --html and --csv must all be different files");
  }
}

}  // namespace

void add_inspect_command(CLI::App& root) {
  const auto request = std::make_shared<InspectRequest>();
  const CLI::Validator not_empty(
      [](const std::string& value) { return value.empty() ? "the value is empty" : ""; }, "");
  CLI::App* command = root.add_subcommand("inspect", "Report how well a baked file culls, and why");
  command->add_option("FILE", request->file, "A baked file: .bcull, .glb or .gltf")
      ->type_name("")
      ->required()
      ->group("Arguments");
  CLI::Option* json = command->add_flag("--json", request->json, "Print the report as JSON");
  command->add_flag("--clusters", request->list_clusters, "List every cluster in the JSON")
      ->needs(json);
  command->add_option("--csv", request->csv_file, "Write each cluster's bounds and P(C)")
      ->type_name("FILE")
      ->check(not_empty);
  command->add_option("--html", request->html_file, "Write a self-contained page with a 3D view")
      ->type_name("FILE")
      ->check(not_empty);
  command
      ->add_option_function<double>(
          "--min-share", [request](double share) { request->min_share = share; },
          "Fail if clusters reject less than this fraction of the back faces")
      ->type_name("X")
      ->check(not_empty);
  command
      ->add_option_function<std::string>(
          "--views",
          [request](const std::string& views) { request->inside_views = views == "inside"; },
          "Measure from around the model or from inside its box [as baked]")
      ->type_name("around|inside")
      ->check(CLI::IsMember({"around", "inside"}).description(""));
  command
      ->add_option("--near-field", request->near_field,
                   "The multiple of a cluster's box that near-field P(C) is for [4]")
      ->type_name("X");
  command->add_option("--top", request->top, "How many meshes and warnings to list [10]")
      ->type_name("N")
      ->check(CLI::Range(0, 1'000'000'000).description(""));
  command->add_flag("--no-sampling", request->no_sampling,
                    "Measure every instance in every view, however long it takes");
  command->footer(
      "Examples:\n"
      "  backcull inspect bunny.bcull --html bunny.html\n"
      "  backcull inspect level.bcull --json --min-share 0.7");
  command->callback([request] {
    validate(*request);
    run_inspect(*request);
  });
}

}  // namespace backcull::tools
