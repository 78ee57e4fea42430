#version 450
// Culls the clusters of many instances, and copies the survivors' indices together, so that each
// instance takes one draw. A job's `counter` names its instance's command. Set each command's
// index_count to zero and its first_index to the instance's room in the kept indices, then dispatch
// min(jobs, 1024) by ceil(jobs / 1024) workgroups.
#define BACKCULL_BIND_SCENE
#extension GL_GOOGLE_include_directive : require
#include "backcull.glsl"

layout(local_size_x = BACKCULL_JOB_CLUSTERS) in;

layout(std430, binding = 4) buffer Commands { BackcullCommand commands[]; };
layout(std430, binding = 8) readonly buffer Indices { uint indices[]; };
layout(std430, binding = 9) writeonly buffer KeptIndices { uint kept_indices[]; };

shared uint kept_words[2];
shared uint range_starts[BACKCULL_JOB_CLUSTERS / 2];
shared uint range_ends[BACKCULL_JOB_CLUSTERS / 2];
shared uint first_kept;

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
  uint start = job.first_index + 3u * cluster.first_triangle;
  uint end = start + 3u * cluster.triangle_count;
  if (keep && !backcull_is_kept(kept, lane - 1u)) range_starts[range] = start;
  if (keep && !backcull_is_kept(kept, lane + 1u)) range_ends[range] = end;
  barrier();

  uint ranges = backcull_runs_before(kept, BACKCULL_JOB_CLUSTERS);
  if (lane == 0u && ranges != 0u) {
    uint count = 0u;
    for (uint r = 0u; r < ranges; ++r) count += range_ends[r] - range_starts[r];
    first_kept =
        commands[job.counter].first_index + atomicAdd(commands[job.counter].index_count, count);
  }
  barrier();

  // All lanes copy each range together, so that neighbours read and write neighbouring words.
  uint to = first_kept;
  for (uint r = 0u; r < ranges; ++r) {
    uint from = range_starts[r];
    uint count = range_ends[r] - from;
    for (uint i = lane; i < count; i += BACKCULL_JOB_CLUSTERS) kept_indices[to + i] = indices[from + i];
    to += count;
  }
}
