// From Assimp's scene to ours.
#pragma once

#include "mesh/source_model.hpp"

struct aiScene;

namespace backcull::importing {

SourceModel convert_scene(const aiScene& scene, ImportContext& context);

}  // namespace backcull::importing
