// From a user's view to the draws of a whole asset.
#pragma once

#include "views/camera.hpp"
#include "views/scene_draws.hpp"
#include "views/views_file.hpp"

#include <backcull/scene.hpp>

#include <cstdint>
#include <vector>

namespace backcull::tools {

/// What `--tests` chooses.
struct TestList {
  Tests tests;
  bool clip = true;
  bool portals = true;
  bool small = true;
};

/// The view's camera, with defaults from the model's box. Without `near` and `far` it clips nothing
/// in front of the eye. Throws std::runtime_error if the eye is at the default target.
Camera camera_for(const ViewSpec& spec, const Box& box);

/// Throws std::runtime_error if the numbers give no usable view.
View make_view(const ViewSpec& spec, const Box& box, const TestList& list);

}  // namespace backcull::tools
