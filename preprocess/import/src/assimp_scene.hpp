// From Assimp's scene to ours.
#pragma once

#include "preprocess/import/src/source_model.hpp"

struct aiScene;

namespace backcull::importing {

/// `trust_sidedness` says that the format has a two-sided flag for authors to set.
SourceModel convert_scene(const aiScene& scene, bool trust_sidedness);

}  // namespace backcull::importing
