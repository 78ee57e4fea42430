#version 450
#extension GL_GOOGLE_include_directive : require
// A user's shader, written against release 0.2.0.
#define BACKCULL_BIND_SCENE
#define BACKCULL_PVS
#define BACKCULL_VIEWS 2
#include "backcull.glsl"

layout(local_size_x = BACKCULL_JOB_CLUSTERS) in;
layout(std430, binding = 4) buffer Kept { uint kept[]; };

void main() {
  BackcullJob job = backcull_job(gl_WorkGroupID.xy, 0u, uint(jobs.length()));
  uint lane = gl_LocalInvocationIndex;
  BackcullCluster cluster;
  if (!backcull_keeps(job, lane, cluster)) return;

  BackcullPvsOffsets offsets = pvs_offsets[2u * job.instance];
  uint record = job.first_cluster + lane;
  kept[record] = offsets.first_bit == BACKCULL_NEVER_DROPPED
                     ? offsets.first_cluster
                     : pvs_bits[backcull_pvs_bit(offsets, record) / 32u];
}
