#version 450
#extension GL_GOOGLE_include_directive : require
// The shader of docs/gpu.md, with something to call it.
#include "backcull.glsl"

layout(std140, binding = 0) uniform Frame {
  BackcullView view;
  vec4 planes[BACKCULL_MAX_PLANES];
};

bool is_visible(BackcullRecord record, BackcullInstance instance) {
  BackcullCluster cluster = backcull_unpack(record);
  if (backcull_faces_away(cluster, instance, view)) return false;
  for (uint i = 0u; i < view.plane_count; ++i) {
    if (backcull_outside(cluster, instance, view, planes[i])) return false;
  }
  return true;
}

layout(local_size_x = 1) in;
layout(std430, binding = 1) buffer Question {
  BackcullRecord given_record;
  BackcullInstance given_instance;
  bool visible;
};

void main() {
  visible = is_visible(given_record, given_instance);
}
