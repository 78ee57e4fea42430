// backcull's cluster tests, for compute and task shaders in GLSL 4.30 or later. It includes nothing,
// so it may also be pasted after the #version line. It declares no resources, unless
// BACKCULL_BIND_SCENE is defined.
//
// backcull.hlsl compiles this same text, so keep to what both languages accept.
#ifndef BACKCULL_GLSL
#define BACKCULL_GLSL

// One element of Mesh::gpu_clusters.
struct BackcullRecord {
  uvec4 box;
  uvec4 planes;
};

// From backcull::gpu_instance(). Mesh space is the one in which the mesh fits [-1, 1] on each axis.
struct BackcullInstance {
  vec4 world_from_mesh[3];  // Rows.
  vec4 mesh_from_world[3];  // Rows of the linear part. w is what rounding took off the translation.
  float reach;              // Bounds the mesh's world coordinates.
  float gain;               // The most that mesh_from_world can grow a coordinate.
  float rounding;           // The relative error of mesh_from_world.
  uint flags;
};

// Bits of BackcullInstance.flags. The next two say which way single-sided fronts are wound.
#define BACKCULL_MIRRORED 1u
#define BACKCULL_RIGID 2u

// From backcull::gpu_view(), which follows it with vec4 planes[BACKCULL_MAX_PLANES]. The eye and
// the planes are relative to the anchor, a world position that is the sum of two floats.
struct BackcullView {
  vec4 anchor;         // w bounds the error of eye.xyz.
  vec4 anchor_rest;    // w bounds the error of eye.w.
  vec4 eye;            // w is 0 in an orthographic view.
  uint reject_backs;   // The instance flags for which back faces go,
  uint reject_fronts;  // and for which front faces do.
  uint plane_count;
  uint unused;
};

#define BACKCULL_MAX_PLANES 32

// A record, unpacked into mesh space.
struct BackcullCluster {
  uint first_triangle;
  uint triangle_count;
  vec3 centre;
  vec3 half_extent;
  vec3 origin;
  vec4 low;   // (n, -D)
  vec4 high;  // (m, -d)
};

// Three signed fields of `bits` bits each, starting at the given bits of the three words.
vec3 backcull_fields(uvec3 words, ivec3 first, int bits) {
  return vec3((ivec3(words) << (32 - bits - first)) >> (32 - bits));
}

float backcull_largest(vec3 v) {
  return max(v.x, max(v.y, v.z));
}

float backcull_size(vec3 v) {
  return abs(v.x) + abs(v.y) + abs(v.z);
}

BackcullCluster backcull_unpack(BackcullRecord record) {
  const float half_step = 0.5 / 32767.0;
  vec3 low = backcull_fields(record.box.xyz, ivec3(0, 0, 0), 16);
  vec3 high = backcull_fields(record.box.xyz, ivec3(16, 16, 16), 16);
  float size = (backcull_largest(high - low) + 1.0) * half_step;
  vec3 shift = backcull_fields(record.planes.www, ivec3(11, 18, 25), 7);
  vec3 offsets = backcull_fields(record.planes.zzz, ivec3(0, 16, 16), 16) * (size / 2048.0);

  BackcullCluster cluster;
  cluster.first_triangle = record.box.w;
  cluster.triangle_count = record.planes.w & 2047u;
  cluster.centre = (high + low) * half_step;
  cluster.half_extent = (high - low) * half_step;
  cluster.origin = cluster.centre + shift * (size / 16.0);
  cluster.low = vec4(backcull_fields(record.planes.xxx, ivec3(0, 10, 20), 10) / 511.0, offsets.x);
  cluster.high = vec4(backcull_fields(record.planes.yyy, ivec3(0, 10, 20), 10) / 511.0, offsets.y);
  return cluster;
}

// From the view's anchor to the mesh's centre. Far from the origin the leading parts cancel
// exactly, so the compiler must not regroup the sum.
vec3 backcull_position(BackcullInstance instance, BackcullView view) {
  vec3 leading = vec3(instance.world_from_mesh[0].w, instance.world_from_mesh[1].w,
                      instance.world_from_mesh[2].w);
  vec3 rest = vec3(instance.mesh_from_world[0].w, instance.mesh_from_world[1].w,
                   instance.mesh_from_world[2].w);
  precise vec3 position = (leading - view.anchor.xyz) + (rest - view.anchor_rest.xyz);
  return position;
}

// Whether the cluster's box lies wholly outside one of the view's planes.
bool backcull_outside(BackcullCluster cluster, BackcullInstance instance, BackcullView view,
                      vec4 plane) {
  if ((instance.flags & BACKCULL_RIGID) == 0u) return false;
  vec3 x = instance.world_from_mesh[0].xyz;
  vec3 y = instance.world_from_mesh[1].xyz;
  vec3 z = instance.world_from_mesh[2].xyz;
  vec3 position = backcull_position(instance, view);
  vec3 normal = plane.x * x + plane.y * y + plane.z * z;
  float most = dot(plane.xyz, position) + plane.w + dot(normal, cluster.centre) +
               dot(abs(normal), cluster.half_extent);

  // 32 roundings of every term, and the error of a position that is held in two floats.
  vec3 terms = abs(position) + vec3(backcull_size(x), backcull_size(y), backcull_size(z));
  float margin = 2e-6 * (dot(abs(plane.xyz), terms) + abs(plane.w)) +
                 3e-14 * instance.reach * backcull_size(plane.xyz);
  return most < -margin;
}

// Whether all of the cluster's triangles show the side that the view rejects: the n/m/d test of
// Johannsen and Carter, "Clustered Backface Culling" (1998).
bool backcull_faces_away(BackcullCluster cluster, BackcullInstance instance, BackcullView view) {
  if ((instance.flags & (view.reject_backs | view.reject_fronts)) == 0u) return false;
  vec3 towards = view.eye.xyz - view.eye.w * backcull_position(instance, view);
  vec4 eye = vec4(dot(instance.mesh_from_world[0].xyz, towards),
                  dot(instance.mesh_from_world[1].xyz, towards),
                  dot(instance.mesh_from_world[2].xyz, towards), view.eye.w);
  if ((instance.flags & view.reject_fronts) != 0u) eye = -eye;

  vec4 v = vec4(eye.xyz - eye.w * cluster.origin, eye.w);
  vec4 terms = max(cluster.low * v, cluster.high * v);
  float most = terms.x + terms.y + terms.z + terms.w;

  // The error in the eye, and 512 roundings for the record and the sum above, which need 400.
  float world_error = view.anchor.w + 2.0 * view.anchor_rest.w * instance.reach +
                      (instance.rounding + 5e-7) * backcull_size(towards);
  float margin = 4.0 * (instance.gain * world_error + view.anchor_rest.w) +
                 3.1e-5 * max(backcull_largest(abs(eye.xyz)), abs(eye.w));
  return most < -margin;
}

// Where an instance's baked visibility is for this view, among the bits of all cells.
struct BackcullPvsOffsets {
  uint first_bit;      // That of its first cluster, or BACKCULL_NEVER_DROPPED if the test is off.
  uint first_cluster;  // Where its mesh starts in the records.
};

#define BACKCULL_NEVER_DROPPED 0xFFFFFFFFu

// The bit that is set if the cluster of this record can be seen.
uint backcull_pvs_bit(BackcullPvsOffsets offsets, uint record) {
  return offsets.first_bit + (record - offsets.first_cluster);
}

// What one workgroup culls: consecutive clusters of one instance.
struct BackcullJob {
  uint instance;       // Into the instances, and the commands' first_instance.
  uint first_cluster;  // Into the records.
  uint cluster_count;  // At most BACKCULL_JOB_CLUSTERS.
  uint first_index;    // Where the mesh starts in the index buffer,
  int base_vertex;     // and in the vertex buffer.
  uint first_command;  // Where the list that it appends to starts,
  uint counter;        // and which of the counts is that list's length.
  uint unused;
};

#define BACKCULL_JOB_CLUSTERS 64

// An indexed indirect draw, as OpenGL, Vulkan and Direct3D 12 lay it out.
struct BackcullCommand {
  uint index_count;
  uint instance_count;
  uint first_index;
  int base_vertex;
  uint first_instance;
};

// `kept` has a bit for each cluster of a job. Counts the set bits below `end`.
uint backcull_kept_before(uvec2 kept, uint end) {
  uint below = (1u << (end & 31u)) - 1u;
  return uint(bitCount(kept.x & (end < 32u ? below : ~0u))) +
         uint(bitCount(kept.y & (end < 32u ? 0u : end < 64u ? below : ~0u)));
}

// Counts the ranges of consecutive set bits that start below `end`.
uint backcull_runs_before(uvec2 kept, uint end) {
  return backcull_kept_before(kept & ~uvec2(kept.x << 1, kept.y << 1 | kept.x >> 31), end);
}

// False for any index past the job, so index - 1 is safe at 0.
bool backcull_is_kept(uvec2 kept, uint index) {
  return index < 64u && (((index < 32u ? kept.x : kept.y) >> (index & 31u)) & 1u) != 0u;
}

// The draw of triangles from `first_triangle` to the end of cluster `last`.
BackcullCommand backcull_command(BackcullJob job, uint first_triangle, BackcullCluster last) {
  BackcullCommand command;
  command.index_count = 3u * (last.first_triangle + last.triangle_count - first_triangle);
  command.instance_count = 1u;
  command.first_index = job.first_index + 3u * first_triangle;
  command.base_vertex = job.base_vertex;
  command.first_instance = job.instance;
  return command;
}

// The buffers that all of backcull's own shaders read, and the test of a job's cluster against them.
#ifdef BACKCULL_BIND_SCENE

// The number of views, up to 32. In Vulkan, BACKCULL_VIEWS_ID makes it a specialisation constant.
#ifdef BACKCULL_VIEWS_ID
layout(constant_id = BACKCULL_VIEWS_ID) const int BACKCULL_VIEWS = 1;
#elif !defined(BACKCULL_VIEWS)
#define BACKCULL_VIEWS 1
#endif

// A GpuView.
struct BackcullFrame {
  BackcullView view;
  vec4 planes[BACKCULL_MAX_PLANES];
};

#ifdef BACKCULL_HLSL
cbuffer Frame : register(b0) { BackcullFrame frames[BACKCULL_VIEWS]; };
StructuredBuffer<BackcullRecord> records : register(t1);
StructuredBuffer<BackcullInstance> instances : register(t2);
StructuredBuffer<BackcullJob> jobs : register(t3);
#ifdef BACKCULL_PVS
StructuredBuffer<uint> pvs_bits : register(t6);
StructuredBuffer<BackcullPvsOffsets> pvs_offsets : register(t7);
#endif
#else
layout(std140, binding = 0) uniform Frame { BackcullFrame frames[BACKCULL_VIEWS]; };
layout(std430, binding = 1) readonly buffer Records { BackcullRecord records[]; };
layout(std430, binding = 2) readonly buffer Instances { BackcullInstance instances[]; };
layout(std430, binding = 3) readonly buffer Jobs { BackcullJob jobs[]; };
#ifdef BACKCULL_PVS
layout(std430, binding = 6) readonly buffer PvsBits { uint pvs_bits[]; };
layout(std430, binding = 7) readonly buffer PvsOffsets { BackcullPvsOffsets pvs_offsets[]; };
#endif
#endif

// The job of a workgroup, in a dispatch of min(count, 1024) by ceil(count / 1024) over the jobs from
// `first`. A workgroup past their end gets one with no clusters.
BackcullJob backcull_job(uvec2 group, uint first, uint count) {
  uint index = group.y * 1024u + group.x;
  BackcullJob job = jobs[first + min(index, count - 1u)];
  if (index >= count) job.cluster_count = 0u;
  return job;
}

// A bit for each view from which baked visibility does not hide cluster `lane` of the job. None is
// set past the job's end.
uint backcull_views_to_test(BackcullJob job, uint lane) {
  uint views = lane < job.cluster_count ? ~0u >> uint(32 - BACKCULL_VIEWS) : 0u;
#ifdef BACKCULL_PVS
  for (int v = 0; v < BACKCULL_VIEWS; ++v) {
    BackcullPvsOffsets cell = pvs_offsets[job.instance * uint(BACKCULL_VIEWS) + uint(v)];
    if (lane < job.cluster_count && cell.first_bit != BACKCULL_NEVER_DROPPED) {
      uint bit = backcull_pvs_bit(cell, job.first_cluster + lane);
      views &= ~((~(pvs_bits[bit / 32u] >> (bit % 32u)) & 1u) << uint(v));
    }
  }
#endif
  return views;
}

// The frustum and backface tests of view `v`.
bool backcull_in_view(BackcullCluster cluster, BackcullInstance instance, int v) {
  BackcullView view = frames[v].view;
  bool keep = !backcull_faces_away(cluster, instance, view);
  for (uint i = 0u; keep && i < view.plane_count; ++i) {
    keep = !backcull_outside(cluster, instance, view, frames[v].planes[i]);
  }
  return keep;
}

// Whether any view sees cluster `lane` of the job. If one does, `cluster` is that one.
bool backcull_keeps(BackcullJob job, uint lane, out BackcullCluster cluster) {
  uint views = backcull_views_to_test(job, lane);
  cluster = backcull_unpack(records[job.first_cluster + (views != 0u ? lane : 0u)]);
  BackcullInstance instance = instances[job.instance];
  bool keep = false;
  for (int v = 0; v < BACKCULL_VIEWS; ++v) {
    if (!keep && ((views >> uint(v)) & 1u) != 0u) keep = backcull_in_view(cluster, instance, v);
  }
  return keep;
}

#endif  // BACKCULL_BIND_SCENE

#endif
