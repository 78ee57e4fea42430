// The HLSL twin of backcull_cull.comp, with the same buffers and the same dispatch.
#include "backcull.hlsl"

cbuffer Frame : register(b0) {
  BackcullView view;
  float4 planes[BACKCULL_MAX_PLANES];
};
StructuredBuffer<BackcullRecord> records : register(t1);
StructuredBuffer<BackcullInstance> instances : register(t2);
StructuredBuffer<BackcullJob> jobs : register(t3);
RWStructuredBuffer<BackcullCommand> commands : register(u4);
RWStructuredBuffer<uint> counts : register(u5);
#ifdef BACKCULL_PVS
StructuredBuffer<uint> seen_bits : register(t6);
StructuredBuffer<BackcullSeen> seen : register(t7);
#endif

groupshared uint kept_words[2];
groupshared uint run_starts[BACKCULL_JOB_CLUSTERS / 2];
groupshared uint first_command;

[numthreads(BACKCULL_JOB_CLUSTERS, 1, 1)]
void main(uint3 group : SV_GroupID, uint lane : SV_GroupIndex) {
  uint job_index = group.y * 1024u + group.x;
  uint job_count, job_bytes;
  jobs.GetDimensions(job_count, job_bytes);
  BackcullJob job = jobs[min(job_index, job_count - 1u)];
  if (lane < 2u) kept_words[lane] = 0u;
  GroupMemoryBarrierWithGroupSync();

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
  if (keep) InterlockedOr(kept_words[lane / 32u], 1u << (lane % 32u));
  GroupMemoryBarrierWithGroupSync();

  uint2 kept = uint2(kept_words[0], kept_words[1]);
  uint run = backcull_runs_before(kept, lane + 1u) - 1u;
  if (keep && !backcull_is_kept(kept, lane - 1u)) run_starts[run] = cluster.first_triangle;
  if (lane == 0u && (kept.x | kept.y) != 0u) {
    uint before;
    InterlockedAdd(counts[job.counter], backcull_runs_before(kept, BACKCULL_JOB_CLUSTERS), before);
    first_command = job.first_command + before;
  }
  GroupMemoryBarrierWithGroupSync();

  if (keep && !backcull_is_kept(kept, lane + 1u)) {
    commands[first_command + run] = backcull_command(job, run_starts[run], cluster);
  }
}
