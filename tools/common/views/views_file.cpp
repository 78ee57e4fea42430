#include "views/views_file.hpp"

#include "files/files.hpp"
#include "files/json_field.hpp"
#include "files/json_text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <stdexcept>

namespace backcull::tools {
namespace {

using nlohmann::json;

Face face_in(const Field& field) {
  if (!field.is("back") && !field.is("front")) field.fail(R"("back" or "front")");
  return field.is("back") ? Face::back : Face::front;
}

void read_key(const std::string& key, const json& value, ViewSpec& view) {
  const Field field(key, value);
  if (key == "eye") {
    view.eye = field.numbers<3>();
  } else if (key == "target") {
    view.target = field.numbers<3>();
  } else if (key == "up") {
    view.up = field.numbers<3>();
  } else if (key == "fov") {
    view.fov = field.number();
  } else if (key == "ortho") {
    view.ortho = field.number();
  } else if (key == "aspect") {
    view.aspect = field.number();
  } else if (key == "near") {
    view.near = field.number();
  } else if (key == "far") {
    view.far = field.number();
  } else if (key == "clip_planes") {
    for (const Field& plane : field.elements()) view.clip_planes.push_back(plane.numbers<4>());
  } else if (key == "portals") {
    for (const Field& portal : field.elements()) {
      std::vector<Vector3>& corners = view.portals.emplace_back();
      for (const Field& corner : portal.elements()) corners.push_back(corner.numbers<3>());
    }
  } else if (key == "min_pixels") {
    view.min_pixels = field.number();
  } else if (key == "viewport") {
    view.viewport = field.size();
  } else if (key == "join_gap") {
    view.join_gap = field.whole_number();
  } else if (key == "cull_face") {
    view.cull_face = face_in(field);
  } else if (key == "clamp_near") {
    view.clamp_near = field.boolean();
  } else if (key == "clamp_far") {
    view.clamp_far = field.boolean();
  } else {
    throw std::runtime_error(
        fmt::format("unknown key {:.60}; the keys are eye, target, up, fov, ortho, aspect, near, "
                    "far, clip_planes, portals, min_pixels, viewport, join_gap, cull_face, "
                    "clamp_near and clamp_far",
                    json_string(key)));
  }
}

ViewSpec read_view(const json& object) {
  if (!object.is_object()) {
    throw std::runtime_error(R"(expected an object, such as {"eye": [0, 0, 5]})");
  }
  ViewSpec view;
  for (const auto& member : object.items()) {
    // Serialisers write null for a field that is not set, and JavaScript for an infinite `far`.
    if (member.value().is_null() && member.key() != "eye") continue;
    read_key(member.key(), member.value(), view);
  }
  if (!object.contains("eye")) throw std::runtime_error("\"eye\" is missing");
  if (const auto mistake = find_mistake(view)) throw std::runtime_error(*mistake);
  return view;
}

std::optional<std::string> find_camera_mistake(const ViewSpec& view) {
  if (view.target == view.eye) return "eye and target are the same point";
  if (view.up == Vector3{}) return "up has no length";
  if (view.fov && view.ortho) return "give fov or ortho, not both";
  if (view.fov && !(*view.fov > 0 && *view.fov < 180)) {
    return "fov must be between 0 and 180 degrees";
  }
  if (view.ortho && !(*view.ortho > 0)) return "ortho must be above 0";
  if (view.aspect && !(*view.aspect > 0)) return "aspect must be above 0";
  if (view.near && !view.ortho && !(*view.near > 0)) {
    return "near must be above 0 in a perspective view";
  }
  if (view.far && !(*view.far > view.near.value_or(0))) return "far must be beyond near";
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_mistake(const ViewSpec& view) {
  if (view.clip_planes.size() > View::max_clip_planes) {
    return fmt::format("a view takes at most {} clip planes", View::max_clip_planes);
  }
  for (const Plane& plane : view.clip_planes) {
    if (plane[0] == 0 && plane[1] == 0 && plane[2] == 0) return "a clip plane has no normal";
  }
  for (const std::vector<Vector3>& portal : view.portals) {
    if (portal.size() < 3) return "a portal needs at least 3 corners";
  }
  if (view.min_pixels && !(*view.min_pixels >= 0 && *view.min_pixels <= 1e9)) {
    return "the minimum size must be from 0 to 1e9 pixels";
  }
  if (view.viewport && std::min((*view.viewport)[0], (*view.viewport)[1]) == 0) {
    return "the viewport must be at least 1 pixel each way";
  }
  return find_camera_mistake(view);
}

Result<std::vector<ViewSpec>> parse_views(std::string_view bytes) {
  std::vector<ViewSpec> views;
  std::string place;
  try {
    json document = parse_json(bytes);
    // PowerShell writes an array of one element as that element.
    if (document.is_object()) document = json::array({std::move(document)});
    if (!document.is_array() || document.empty()) {
      throw std::runtime_error(R"(expected an array of views, such as [{"eye": [0, 0, 5]}])");
    }
    for (const json& object : document) {
      place = fmt::format("view {}: ", views.size());
      views.push_back(read_view(object));
    }
  } catch (const std::runtime_error& error) {
    return Error{ErrorCode::invalid_argument, place + error.what()};
  }
  return views;
}

std::vector<ViewSpec> read_views_file(const Path& path) {
  Result<std::vector<ViewSpec>> views = parse_views(read_small_file(path));
  if (!views) throw std::runtime_error(path.string() + ": " + views.error().message);
  return *std::move(views);
}

}  // namespace backcull::tools
