// The flags of `backcull cull`.
#include "commands.hpp"
#include "cull/cull_command.hpp"
#include "flags.hpp"

#include <map>
#include <memory>

namespace backcull::tools {
namespace {

TestList parse_tests(std::string_view flag, std::string_view text) {
  TestList list;
  const std::map<std::string_view, bool*> switches{
      {"frustum", &list.tests.frustum}, {"backface", &list.tests.backface},
      {"masks", &list.tests.masks},     {"exact", &list.tests.exact},
      {"pvs", &list.tests.pvs},         {"clip", &list.clip},
      {"portals", &list.portals},       {"small", &list.small}};
  for (const auto& entry : switches) *entry.second = false;
  if (text == "none") return list;
  for (const std::string_view name : split_list(text, ",")) {
    const auto entry = switches.find(name);
    if (entry == switches.end()) {
      reject_value(
          flag, "none, or a list of frustum, backface, masks, exact, pvs, clip, portals and small",
          text);
    }
    *entry->second = true;
  }
  return list;
}

/// Returns --eye.
CLI::Option* add_camera_flags(CLI::App& app, ViewSpec& view) {
  const Flags flags(app, "Camera, in world space");
  CLI::Option* eye = flags.value("--eye", "X,Y,Z", view.eye, parse_point, "The camera's position");
  flags.value("--target", "X,Y,Z", view.target, parse_point,
              "What it looks at [the model's centre]");
  flags.value("--up", "X,Y,Z", view.up, parse_point, "Which way is up [0,1,0]");
  flags.value("--fov", "DEG", view.fov, parse_number, "Vertical field of view [60]");
  flags.value("--ortho", "HEIGHT", view.ortho, parse_number,
              "An orthographic view of this full height");
  flags.value("--aspect", "X", view.aspect, parse_number,
              "Width over height [the viewport's, or 1]");
  flags.value("--near", "X", view.near, parse_number, "Distance to the near plane [clips nothing]");
  flags.value("--far", "X", view.far, parse_number, "Distance to the far plane [clips nothing]");
  return eye;
}

void add_visibility_flags(CLI::App& app, ViewSpec& view, Face& cull_face) {
  const Flags flags(app, "Visibility (with --views, for the views that lack the key)");
  flags.list("--clip-plane", "A,B,C,D", view.clip_planes, parse_plane,
             "Keep where Ax + By + Cz + D >= 0; may be repeated");
  flags.list("--portal", "X,Y,Z:X,Y,Z:...", view.portals, parse_polygon,
             "Look through this convex polygon; repeat to nest");
  flags.value("--min-pixels", "X", view.min_pixels, parse_number,
              "Drop what is smaller on screen; lossy, and needs a viewport");
  flags.value("--viewport", "WxH", view.viewport, parse_size, "The image's size in pixels");
  flags.count("--join-gap", view.join_gap, 0, UINT32_MAX,
              "Join ranges fewer than N triangles apart");
  flags.choice("--cull-face", cull_face, {"back", "front"}, "The side to reject");
  flags.toggle("--clamp-near", view.clamp_near.emplace(),
               "Keep what lies before the near plane, as depth clamping does");
  flags.toggle("--clamp-far", view.clamp_far.emplace(), "Keep what lies beyond the far plane");
}

}  // namespace

void add_cull_command(CLI::App& root) {
  CLI::App& app = *root.add_subcommand("cull", "Show what a camera keeps of a baked file");
  const auto request = std::make_shared<CullRequest>();
  const auto cull_face = std::make_shared<Face>(Face::back);
  const Flags flags(app, "Options");
  flags.path("FILE", "", request->file, "A baked file: .bcull, .glb or .gltf")->required();
  flags.path("--views", "FILE", request->views_file, "A JSON array of views, instead of --eye");
  flags.value("--tests", "LIST", request->tests, parse_tests,
              "none, or a comma list of frustum, backface, masks, exact, pvs,\n"
              "clip, portals, small [frustum,backface, and what a view has settings for]");
  flags.path("--pose", "FILE", request->pose_file,
             "Joint matrices and morph weights, as JSON [deforming meshes are kept whole]");
  flags.toggle("--json", request->json, "Print the ranges and counters as JSON");
  flags.path("--obj", "FILE", request->obj, "Write the first view's kept triangles");
  const CLI::Option* eye = add_camera_flags(app, request->view);
  add_visibility_flags(app, request->view, *cull_face);
  app.footer(
      "Examples:\n"
      "  backcull cull bunny.bcull --eye 0,0,3 --obj kept.obj\n"
      "  backcull cull dancer.glb --eye 0,1,3 --pose frame12.json\n"
      "  backcull cull level.bcull --views path.json --tests frustum,backface,masks --json");
  app.callback([&app, request, cull_face, eye] {
    if (request->views_file.empty() && eye->empty()) throw UsageError("give --eye or --views");
    for (const CLI::Option* flag : app.parse_order()) {
      if (!request->views_file.empty() && flag->get_group() == eye->get_group()) {
        throw UsageError(flag->get_name() + " cannot be used with --views");
      }
    }
    request->view.cull_face = *cull_face;
    run_cull(*request);
  });
}

}  // namespace backcull::tools
