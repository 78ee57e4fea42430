// The flags of `backcull bake`, and config files, whose keys they are.
#include "bake/bake_command.hpp"
#include "bake/plan.hpp"
#include "bake/pvs_setting.hpp"
#include "commands.hpp"
#include "files/files.hpp"
#include "files/json_text.hpp"
#include "flags.hpp"
#include "platform/file_system.hpp"
#include "views/views_file.hpp"

#include <memory>
#include <utility>

namespace backcull::tools {
namespace {

/// The flags under this heading are the keys of a config file.
constexpr const char* settings_heading = "Settings (also the keys of --config)";

struct BakeArguments {
  BakeRequest request;
  Path config;
  std::string views;
  bool pvs = false;
  std::optional<double> pvs_effort;
};

double parse_effort(std::string_view flag, std::string_view text) {
  const double effort = parse_number(flag, text);
  if (effort < least_pvs_effort || effort > most_pvs_effort) {
    reject_value(flag, fmt::format("a number from {} to {}", least_pvs_effort, most_pvs_effort),
                 text);
  }
  return effort;
}

void add_pvs_settings(CLI::App& app, BakeArguments& arguments) {
  const Flags flags(app, settings_heading);
  flags.toggle("--pvs", arguments.pvs,
               "Also bake what the model itself hides from where; slow, and it\n"
               "is sampled, so culling by it can lose slivers");
  flags.value("--pvs-effort", "X", arguments.pvs_effort, parse_effort,
              "Multiplies the time that --pvs takes, to miss fewer pixels [1]");
  const auto as_it_is = [](std::string_view, std::string_view name) { return std::string(name); };
  flags.list("--movable", "NAME", arguments.request.import_options.movable, as_it_is,
             "For --pvs: a node, mesh or material that may move or vanish;\n"
             "* stands for any text; may be repeated");
}

void apply_pvs(BakeArguments& arguments) {
  BakeRequest& request = arguments.request;
  if (!arguments.pvs) {
    if (arguments.pvs_effort) print_message("warning", "--pvs-effort does nothing without --pvs");
    if (!std::exchange(request.import_options.movable, {}).empty()) {
      print_message("warning", "--movable does nothing without --pvs");
    }
    return;
  }
  request.pvs_effort = arguments.pvs_effort.value_or(request.pvs_effort);
  request.options.pvs = make_pvs_baker(request.pvs_effort);
}

/// For its cell, an orthographic view's eye is at infinity. Without a target it looks at the
/// model's centre, and the cells of every eye outside the model reach that far.
Vector3 eye_of(const ViewSpec& view, bool pvs) {
  if (!pvs || !view.ortho || !view.target) return view.eye;
  Vector3 eye = view.eye;
  for (std::size_t k = 0; k < 3; ++k) eye[k] += 1e6 * (eye[k] - (*view.target)[k]);
  return eye;
}

void add_bake_settings(CLI::App& app, BakeArguments& arguments) {
  BakeOptions& options = arguments.request.options;
  const Flags flags(app, settings_heading);
  flags.choice("--preset", options.preset, {"ranges", "meshlets"},
               "Small clusters for index ranges, or full ones for mesh shaders");
  flags.choice("--sides", options.sides, {"auto", "single", "double"},
               "Whether back faces are drawn; auto follows each material");
  flags.choice("--winding", options.winding, {"ccw", "cw"}, "The corner order of front faces");
  flags.choice("--keep-order", options.keep_order, {"blended", "all", "none"},
               "Which meshes keep the order of their triangles");
  flags.toggle("--rest-pose", options.rest_pose,
               "Cull skinned and morphed meshes as if they were rigid, and for\n"
               "--pvs take animated nodes as still");
  flags.toggle("--convert-fbx", arguments.request.import_options.convert_fbx,
               "Turn and scale FBX files into metres with y up");
  flags.value("--position-tolerance", "X", options.position_tolerance, parse_not_negative,
              "How far each coordinate may move after the bake, as by\n"
              "quantising it, in the mesh's own units [0]");
  flags.text("--views", "around|inside|FILE",
             fmt::format("Where cameras will be; FILE is a views file [{}]",
                         options.viewpoints == Viewpoints::inside ? "inside" : "around"),
             [&](Flags::Text value) { arguments.views = value; });
  flags.value("--test-cost", "X", options.test_cost, parse_not_negative,
              "Time to test a cluster over time to draw a triangle; less gives\n"
              "more clusters, which reject more [0.8]");
  flags.value("--draw-cost", "X", options.draw_cost, parse_not_negative,
              "The price of one more draw, in triangles; 0 suits a compacted\n"
              "index buffer [25, or more to keep draws few; 5 if animated]");
  flags.count("--max-vertices", options.max_vertices, 3, UINT32_MAX,
              "Most vertices in a cluster [by preset]");
  flags.count("--max-triangles", options.max_triangles, 1, UINT32_MAX,
              "Most triangles in a cluster [by preset]");
  flags.count(
      "--mask-grid", options.mask_grid, 0, 18,
      fmt::format("Fineness of the normal masks, 1 to 18; 0 omits them [{}]", options.mask_grid));
  flags.toggle("--meshlets", options.meshlets, "Store each cluster as a meshlet too");
  flags.toggle("--gpu-clusters", options.gpu_clusters, "Store cluster bounds for shaders");
  flags.turn_off("--no-geometry", options.geometry, "Store no vertices or indices");
  flags.list("--property", "KEY=VALUE", options.properties, parse_property,
             "Record a fact of your own in the file; may be repeated");
}

void add_batch_settings(CLI::App& app, BakeRequest& request) {
  const Flags flags(app, settings_heading);
  flags.choice("--format", request.format, {"bcull", "glb", "gltf"},
               "Of outputs that -o does not name; glTF needs glTF models");
  flags.toggle("--keep-extension", request.keep_extension, "Name outputs a.obj.bcull, not a.bcull");
  flags.count("--threads", request.options.threads, 0, 1024, "Threads to use [every core]");
  flags.value("--memory", "MIB", request.memory, parse_mebibytes,
              "Memory for the models baked at once [half of the machine's]");
  flags.value("--import-memory", "MIB", request.import_limits.memory, parse_mebibytes,
              "Fail a model that takes more to read [grows with its size]");
  flags.value("--import-timeout", "SECONDS", request.import_limits.time, parse_seconds,
              "Fail a model that takes longer to read [grows with its size]");
}

/// Gives the config file's values to the flags that the command line left unset.
void apply_config(CLI::App& app, const Path& file) {
  const std::string bytes = read_small_file(file);
  try {
    std::vector<CLI::Option*> unset =
        app.get_options([](CLI::Option* flag) { return flag->empty(); });
    for (auto [key, value] : parse_json_settings(bytes)) {
      std::replace(key.begin(), key.end(), '_', '-');
      CLI::Option* flag = app.get_option_no_throw("--" + key);
      if (flag == nullptr || flag->get_group() != settings_heading) {
        throw UsageError(
            fmt::format("unknown key \"{}\"; the keys are the settings' flags, such as "
                        "\"test-cost\"",
                        key));
      }
      if (key == "views" && value != "around" && value != "inside") {
        value = (file.parent_path() / value).string();
      }
      if (std::find(unset.begin(), unset.end(), flag) != unset.end()) flag->add_result(value);
    }
    for (CLI::Option* flag : unset) {
      if (!flag->empty()) flag->run_callback();
    }
  } catch (const std::runtime_error& error) {
    throw UsageError(file.string() + ": " + error.what());
  }
}

void apply_views(const std::string& views, BakeRequest& request) {
  BakeOptions& options = request.options;
  if (views == "around" || views == "inside") {
    options.viewpoints = views == "around" ? Viewpoints::around : Viewpoints::inside;
    return;
  }
  if (platform::status_of(views).kind == platform::FileKind::missing) {
    throw std::runtime_error(views +
                             ": no such file; --views takes around, inside or a views file");
  }
  options.viewpoints = Viewpoints::custom;
  for (const ViewSpec& view : read_views_file(views))
    options.eyes.push_back(eye_of(view, options.pvs != nullptr));
  request.settings_files.emplace_back(views);
}

}  // namespace

void add_bake_command(CLI::App& root) {
  CLI::App& app = *root.add_subcommand("bake", "Bake models into .bcull or glTF files");
  const auto arguments = std::make_shared<BakeArguments>();
  BakeRequest& request = arguments->request;
  const Flags flags(app, "Options");
  flags.files("MODEL", request.inputs, "Model files, or folders to search for them");
  flags.path("-o,--output", "FILE|DIR", request.output,
             "The output, or a folder that mirrors the inputs' tree [beside each model]");
  flags.path("--config", "FILE", arguments->config, "Read settings from a JSON file; flags win");
  flags.path("--depfile", "FILE", request.depfile, "List the files read, for Make or Ninja");
  flags.toggle("-f,--force", request.force, "Bake unchanged models too");
  flags.toggle("--json", request.json, "Print the results as JSON");
  flags.toggle("-q,--quiet", request.quiet, "Print only warnings, notes and errors");
  add_bake_settings(app, *arguments);
  add_pvs_settings(app, *arguments);
  add_batch_settings(app, request);
  app.footer(
      "Examples:\n"
      "  backcull bake bunny.obj\n"
      "  backcull bake model.glb -o baked.glb\n"
      "  backcull bake art/ -o baked/ --sides single");
  app.callback([&app, &request, arguments] {
    if (app.count("--format") > 0 &&
        format_named_by(request).value_or(request.format) != request.format) {
      throw UsageError(fmt::format("--format asks for a {} file, but -o names {}",
                                   extension_of(request.format), request.output.string()));
    }
    if (!arguments->config.empty()) {
      apply_config(app, arguments->config);
      request.settings_files.push_back(arguments->config);
    }
    apply_pvs(*arguments);
    if (!arguments->views.empty()) apply_views(arguments->views, request);
    if (!run_bake(request)) throw JobsFailed{};
  });
}

}  // namespace backcull::tools
