// The records that shaders read, unpacked and tested as shaders/backcull.glsl does it.
#pragma once

#include "views/camera.hpp"

#include <backcull/asset.hpp>

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <vector>

namespace backcull::tools {

/// In mesh space.
struct RecordBounds {
  Range range;
  glm::dvec3 box_low;
  glm::dvec3 box_high;
  glm::dvec3 origin;
  glm::dvec4 low;   ///< (n, −D)
  glm::dvec4 high;  ///< (m, −d)
};

RecordBounds unpack_record(const GpuCluster& record);

/// What a task shader's facing test keeps of an instance of `mesh`, which must have records. It
/// tests each cluster, and `with_runs` then any runs of those that survive. Ranges are not joined.
std::vector<Range> cull_records(const Mesh& mesh, const Matrix4& world_from_object,
                                const Camera& camera, bool with_runs);

}  // namespace backcull::tools
