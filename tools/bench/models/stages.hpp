// What the per-triangle stages reject and what they cost. docs/views.md describes the stages.
#pragma once

#include "views/camera.hpp"

#include <backcull/asset.hpp>

#include <nlohmann/json_fwd.hpp>

#include <span>

namespace backcull::tools {

/// One model's figures. The asset must have geometry and masks, and the cameras must be perspective
/// ones. No stage tests the frustum here, since the plain loop does not.
///
///   share_{clusters,masks,exact}   back faces rejected over all back faces
///   draws_{clusters,masks,exact}   ranges per view
///   seconds_{clusters,masks,exact} per view, to write 32-bit indices, view set-up included
///   seconds_plain_loop             the same by each triangle's stored plane, one at a time
///   seconds_vector_loop            the same, a vector at a time, with our index writer
///   masks_over_{plain_loop,vector_loop,exact}   ratios of those times
///   classes                        for each number of classes, the part of all triangles that one
///                                  back table per instance rejects, with no clusters:
///     perspective                  if its sector is every ray from the mesh's box to the eye
///     orthographic                 from the same directions, where the sector is one ray
///     published                    by Zhang and Hoff, for another model and view
nlohmann::ordered_json bench_stages(const Asset& asset, std::span<const Camera> cameras);

}  // namespace backcull::tools
