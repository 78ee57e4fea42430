// What backcull_meshlets.task and backcull_meshlets.mesh share.
#ifndef BACKCULL_MESHLETS_GLSL
#define BACKCULL_MESHLETS_GLSL

#define BACKCULL_BIND_SCENE
#include "backcull.glsl"

#define BACKCULL_MESHLET_RUNS 4u

// Mesh::meshlet_runs of all meshes, in the order of the records.
layout(std430, binding = 10) readonly buffer Runs { BackcullRecord runs[]; };

// The meshlets of one job that have something to draw, in their order.
struct BackcullPayload {
  uint instance;
  uint first_cluster;
  int base_vertex;
  // The meshlet's place in the job, shifted left by 4, and a bit for each run that survives.
  uint survivors[BACKCULL_JOB_CLUSTERS];
};
taskPayloadSharedEXT BackcullPayload payload;

uint backcull_run_length(uint meshlet, uint run) {
  return runs[BACKCULL_MESHLET_RUNS * meshlet + run].planes.w & 2047u;
}

#endif
