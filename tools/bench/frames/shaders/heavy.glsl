// The heavy vertex shader's work, for vertex and mesh shaders alike.
layout(constant_id = 1) const int vertex_work = 64;
layout(std430, set = 1, binding = 0) readonly buffer Cameras { mat4 clip_from_world[]; };
layout(std430, set = 1, binding = 1) readonly buffer Transforms { mat4 world_from_object[]; };

vec4 place_slowly(vec3 position, uint instance) {
  mat4 transform = world_from_object[instance];
  mat4 identity = mat4(1) + (transform[3][3] - 1) * transform;  // The compiler cannot know it.
  vec4 point = transform * vec4(position, 1);
  for (int i = 0; i < vertex_work; ++i) point = identity * point;
  return point;
}
