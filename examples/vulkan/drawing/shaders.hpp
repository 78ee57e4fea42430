// The SPIR-V that a renderer uses.
#pragma once

#include "gpu/pipeline.hpp"

#include <cstdint>
#include <vector>

namespace backcull::vulkan {

struct Shaders {
  // backcull's own, compiled with BACKCULL_PVS and with BACKCULL_VIEWS_ID=0.
  Spirv cull;
  Spirv compact;
  Spirv task;
  Spirv mesh;
  // Those in shaders/.
  Spirv vertex;
  Spirv fragment;
  std::vector<std::uint32_t> constants;  ///< For specialisation constants of your own, from 1 on.
};

Shaders built_in_shaders();

}  // namespace backcull::vulkan
