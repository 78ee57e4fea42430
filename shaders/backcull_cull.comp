#version 450
// Culls the clusters of many instances, and appends an indexed indirect draw for each range of
// survivors. Zero the counts, then dispatch min(jobs, 1024) by ceil(jobs / 1024) workgroups.
#define BACKCULL_BIND_SCENE
#extension GL_GOOGLE_include_directive : require
#include "backcull.glsl"

layout(local_size_x = BACKCULL_JOB_CLUSTERS) in;

layout(std430, binding = 4) writeonly buffer Commands { BackcullCommand commands[]; };
layout(std430, binding = 5) buffer Counts { uint counts[]; };

shared uint kept_words[2];
shared uint range_starts[BACKCULL_JOB_CLUSTERS / 2];
shared uint first_command;

void main() {
  BackcullJob job = backcull_job(gl_WorkGroupID.xy, 0u, uint(jobs.length()));
  uint lane = gl_LocalInvocationID.x;
  if (lane < 2u) kept_words[lane] = 0u;
  barrier();

  BackcullCluster cluster;
  bool keep = backcull_keeps(job, lane, cluster);
  if (keep) atomicOr(kept_words[lane / 32u], 1u << (lane % 32u));
  barrier();

  uvec2 kept = uvec2(kept_words[0], kept_words[1]);
  uint range = backcull_runs_before(kept, lane + 1u) - 1u;
  if (keep && !backcull_is_kept(kept, lane - 1u)) range_starts[range] = cluster.first_triangle;
  if (lane == 0u && (kept.x | kept.y) != 0u) {
    uint ranges = backcull_runs_before(kept, BACKCULL_JOB_CLUSTERS);
    first_command = job.first_command + atomicAdd(counts[job.counter], ranges);
  }
  barrier();

  if (keep && !backcull_is_kept(kept, lane + 1u)) {
    commands[first_command + range] = backcull_command(job, range_starts[range], cluster);
  }
}
