// Which of a baked file's cull data still fits it. The file is the truth about the triangles, their
// materials and their places.
#pragma once

#include <backcull/asset.hpp>

#include "primitives/stored_model.hpp"

namespace backcull::exporting {

struct MatchedModel {
  /// A mesh for each of the cull data's that is used, and for each primitive that has none.
  StoredModel stored;
  std::vector<const Mesh*> meshes;  ///< The cull data's for each of those; null to draw it whole.
  /// The section of baked visibility, for the model's instances. Empty if none fits.
  std::vector<std::byte> pvs;
  std::vector<std::string> warnings;
  bool stale = false;
};

MatchedModel match_cull_data(GltfFile& file, const Asset& cull_data);

}  // namespace backcull::exporting
