// The HLSL twin of backcull_cull.comp, with the same buffers and the same dispatch.
#define BACKCULL_BIND_SCENE
#include "backcull.hlsl"

RWStructuredBuffer<BackcullCommand> commands : register(u4);
RWStructuredBuffer<uint> counts : register(u5);

groupshared uint kept_words[2];
groupshared uint range_starts[BACKCULL_JOB_CLUSTERS / 2];
groupshared uint first_command;

[numthreads(BACKCULL_JOB_CLUSTERS, 1, 1)]
void main(uint3 group : SV_GroupID, uint lane : SV_GroupIndex) {
  uint job_count, job_bytes;
  jobs.GetDimensions(job_count, job_bytes);
  BackcullJob job = backcull_job(group.xy, 0u, job_count);
  if (lane < 2u) kept_words[lane] = 0u;
  GroupMemoryBarrierWithGroupSync();

  BackcullCluster cluster;
  bool keep = backcull_keeps(job, lane, cluster);
  if (keep) InterlockedOr(kept_words[lane / 32u], 1u << (lane % 32u));
  GroupMemoryBarrierWithGroupSync();

  uint2 kept = uint2(kept_words[0], kept_words[1]);
  uint range = backcull_runs_before(kept, lane + 1u) - 1u;
  if (keep && !backcull_is_kept(kept, lane - 1u)) range_starts[range] = cluster.first_triangle;
  if (lane == 0u && (kept.x | kept.y) != 0u) {
    uint before;
    InterlockedAdd(counts[job.counter], backcull_runs_before(kept, BACKCULL_JOB_CLUSTERS), before);
    first_command = job.first_command + before;
  }
  GroupMemoryBarrierWithGroupSync();

  if (keep && !backcull_is_kept(kept, lane + 1u)) {
    commands[first_command + range] = backcull_command(job, range_starts[range], cluster);
  }
}
