#version 450
// The same sums as backcull_meshlets.mesh does, so that every way gives the same pixels.
#extension GL_EXT_multiview : require

layout(std430, set = 1, binding = 0) readonly buffer Cameras { mat4 clip_from_world[]; };
layout(std430, set = 1, binding = 1) readonly buffer Transforms { mat4 world_from_object[]; };
// For draws whose first_instance cannot be the instance's number.
layout(push_constant) uniform Draw { uint first_instance; };

layout(location = 0) in vec3 position;
layout(location = 0) out vec3 world;

void main() {
  precise vec4 placed = world_from_object[first_instance + gl_InstanceIndex] * vec4(position, 1);
  precise vec4 clip = clip_from_world[gl_ViewIndex] * placed;
  world = placed.xyz;
  gl_Position = clip;
}
