#version 450
// Flat shading. Back faces, which only a double-sided mesh shows, are red.

layout(location = 0) in vec3 world;
layout(location = 0) out vec4 color;

void main() {
  vec3 normal = normalize(cross(normalize(dFdy(world)), normalize(dFdx(world))));
  float light = 0.55 + 0.45 * dot(normal, normalize(vec3(0.35, 0.75, 0.55)));
  vec3 albedo = gl_FrontFacing ? vec3(0.9, 0.87, 0.8) : vec3(0.8, 0.3, 0.25);
  color = vec4(albedo * (0.15 + 0.85 * light), 1);
}
