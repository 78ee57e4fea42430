#version 450
// Culls the clusters of many instances, and appends an indexed indirect draw for each run of
// survivors. Zero the counts, then dispatch min(jobs, 1024) by ceil(jobs / 1024) workgroups.
#extension GL_GOOGLE_include_directive : require
#include "backcull.glsl"

layout(local_size_x = BACKCULL_JOB_CLUSTERS) in;

layout(std140, binding = 0) uniform Frame {
  BackcullView view;
  vec4 planes[BACKCULL_MAX_PLANES];
};
layout(std430, binding = 1) readonly buffer Records { BackcullRecord records[]; };
layout(std430, binding = 2) readonly buffer Instances { BackcullInstance instances[]; };
layout(std430, binding = 3) readonly buffer Jobs { BackcullJob jobs[]; };
layout(std430, binding = 4) writeonly buffer Commands { BackcullCommand commands[]; };
layout(std430, binding = 5) buffer Counts { uint counts[]; };
#ifdef BACKCULL_PVS
layout(std430, binding = 6) readonly buffer SeenBits { uint seen_bits[]; };
layout(std430, binding = 7) readonly buffer Seen { BackcullSeen seen[]; };
#endif

shared uint kept_words[2];
shared uint run_starts[BACKCULL_JOB_CLUSTERS / 2];
shared uint first_command;

void main() {
  uint job_index = gl_WorkGroupID.y * 1024u + gl_WorkGroupID.x;
  uint job_count = uint(jobs.length());
  BackcullJob job = jobs[min(job_index, job_count - 1u)];
  uint lane = gl_LocalInvocationID.x;
  if (lane < 2u) kept_words[lane] = 0u;
  barrier();

  BackcullInstance instance = instances[job.instance];
  bool keep = job_index < job_count && lane < job.cluster_count;
#ifdef BACKCULL_PVS
  if (keep && seen[job.instance].first_bit != BACKCULL_NEVER_DROPPED) {
    uint bit = backcull_seen_bit(seen[job.instance], job.first_cluster + lane);
    keep = ((seen_bits[bit / 32u] >> (bit % 32u)) & 1u) != 0u;
  }
#endif
  BackcullCluster cluster = backcull_unpack(records[job.first_cluster + (keep ? lane : 0u)]);
  keep = keep && !backcull_faces_away(cluster, instance, view);
  for (uint i = 0u; keep && i < view.plane_count; ++i) {
    keep = !backcull_outside(cluster, instance, view, planes[i]);
  }
  if (keep) atomicOr(kept_words[lane / 32u], 1u << (lane % 32u));
  barrier();

  uvec2 kept = uvec2(kept_words[0], kept_words[1]);
  uint run = backcull_runs_before(kept, lane + 1u) - 1u;
  if (keep && !backcull_is_kept(kept, lane - 1u)) run_starts[run] = cluster.first_triangle;
  if (lane == 0u && (kept.x | kept.y) != 0u) {
    uint runs = backcull_runs_before(kept, BACKCULL_JOB_CLUSTERS);
    first_command = job.first_command + atomicAdd(counts[job.counter], runs);
  }
  barrier();

  if (keep && !backcull_is_kept(kept, lane + 1u)) {
    commands[first_command + run] = backcull_command(job, run_starts[run], cluster);
  }
}
