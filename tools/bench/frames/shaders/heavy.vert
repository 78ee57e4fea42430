#version 450
#extension GL_EXT_multiview : require
#extension GL_GOOGLE_include_directive : require
#include "heavy.glsl"

layout(push_constant) uniform Draw { uint first_instance; };
layout(location = 0) in vec3 position;
layout(location = 0) out vec3 world;

void main() {
  vec4 placed = place_slowly(position, first_instance + gl_InstanceIndex);
  world = placed.xyz;
  gl_Position = clip_from_world[gl_ViewIndex] * placed;
}
