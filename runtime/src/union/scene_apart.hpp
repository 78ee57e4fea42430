// The walk down a scene's hierarchy for a union whose members are culled apart.
#pragma once

#include "output/scene_writer.hpp"
#include "scene/scene_children.hpp"
#include "scene/scene_state.hpp"

namespace backcull {

void cull_scene_apart(const Scene::State& scene, const SceneNode& root,
                      const detail::ViewState& view, const TreeShare& share, SceneWriter& writer);

}  // namespace backcull
