#include "drawing/shaders.hpp"

// CMakeLists.txt makes these, each with one array of words.
#include "compact_spirv.h"
#include "cull_spirv.h"
#include "fragment_spirv.h"
#include "mesh_spirv.h"
#include "task_spirv.h"
#include "vertex_spirv.h"

namespace backcull::vulkan {

Shaders built_in_shaders() {
  return {cull_spirv, compact_spirv, task_spirv, mesh_spirv, vertex_spirv, fragment_spirv};
}

}  // namespace backcull::vulkan
