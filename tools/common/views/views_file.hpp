// Views as users write them, in a views file or in flags. docs/cli.md gives the keys.
#pragma once

#include "platform/path.hpp"

#include <backcull/result.hpp>
#include <backcull/types.hpp>
#include <backcull/view.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

/// One view, in world space. What is absent takes its default once the model is known.
struct ViewSpec {
  Vector3 eye{};
  std::optional<Vector3> target;
  std::optional<Vector3> up;
  std::optional<double> fov;    ///< Vertical, in degrees.
  std::optional<double> ortho;  ///< The full height.
  std::optional<double> aspect;
  std::optional<double> near;
  std::optional<double> far;

  std::vector<Plane> clip_planes;
  std::vector<std::vector<Vector3>> portals;  ///< Each is seen through those before it.
  std::optional<double> min_pixels;
  std::optional<std::array<std::uint32_t, 2>> viewport;
  std::optional<std::uint32_t> join_gap;
  std::optional<Face> cull_face;
  std::optional<bool> clamp_near;
  std::optional<bool> clamp_far;
};

/// What is wrong with the view's values, if anything.
std::optional<std::string> find_mistake(const ViewSpec& view);

/// At least one view, none with a mistake. The error does not name the file.
Result<std::vector<ViewSpec>> parse_views(std::string_view bytes);

/// Throws std::runtime_error, naming the file.
std::vector<ViewSpec> read_views_file(const Path& path);

}  // namespace backcull::tools
