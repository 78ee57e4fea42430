// What backcull_meshlets.mesh does for each vertex in a heavy frame.
#include "heavy.glsl"

layout(std430, set = 1, binding = 2) readonly buffer Positions { float positions[]; };
layout(location = 0) out vec3 world[];

vec4 backcull_vertex(uint slot, uint vertex, uint instance, uint view) {
  uint x = 3u * vertex;
  vec4 placed = place_slowly(vec3(positions[x], positions[x + 1u], positions[x + 2u]), instance);
  world[slot] = placed.xyz;
  return clip_from_world[view] * placed;
}
