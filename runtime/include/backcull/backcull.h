/* The runtime's C API. It compiles as C99 and as C++, and mirrors the C++ headers beside it, whose
 * comments give the details.
 *
 * - Only the functions named open, create, build, add, remove and mesh_for allocate, and a view
 *   when it becomes a union of more views than ever before.
 * - Any number of threads may use a handle at once through const pointers.
 * - A pointer may be null only where a comment says so, or for an array of no elements. A function
 *   that returns a status reports any other null as BACKCULL_ERROR_INVALID_ARGUMENT.
 * - Structs that may grow are passed with their size, so that a program keeps working with later
 *   releases. */
#ifndef BACKCULL_BACKCULL_H
#define BACKCULL_BACKCULL_H

#include <backcull/export.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Errors */

typedef enum backcull_status {
  BACKCULL_OK = 0,
  BACKCULL_ERROR_IO = 1,
  BACKCULL_ERROR_NOT_BCULL = 2,
  BACKCULL_ERROR_NEWER_VERSION = 3,
  BACKCULL_ERROR_TRUNCATED = 4,
  BACKCULL_ERROR_CORRUPT = 5,
  BACKCULL_ERROR_OUT_OF_MEMORY = 6,
  BACKCULL_ERROR_INVALID_ARGUMENT = 7,
  BACKCULL_ERROR_MISMATCH = 10,
  BACKCULL_ERROR_BUFFER_TOO_SMALL = 100,
  BACKCULL_ERROR_NO_INDICES = 101,
  BACKCULL_ERROR_TOO_MANY_VERTICES = 102,
  BACKCULL_ERROR_WRONG_JOINT_COUNT = 103,
  BACKCULL_ERROR_WRONG_WEIGHT_COUNT = 104,
  BACKCULL_ERROR_NOT_FINITE = 105
} backcull_status;

/* The cause of a failure, with the file's name where there is one. May always be null. */
typedef struct backcull_error {
  char message[1024];
} backcull_error;

BACKCULL_API const char* backcull_status_text(backcull_status status);
BACKCULL_API const char* backcull_version(void);
BACKCULL_API const char* backcull_instruction_set(void);

/* Values */

/* UTF-8 that is not followed by a zero: print it with "%.*s". */
typedef struct backcull_string {
  const char* data;
  size_t size;
} backcull_string;

/* Column by column, with the translation in elements 12 to 14. */
typedef struct backcull_matrix {
  double elements[16];
} backcull_matrix;

typedef struct backcull_box {
  double low[3];
  double high[3];
} backcull_box;

/* Consecutive triangles of a mesh's index buffer: one draw. */
typedef struct backcull_range {
  uint32_t first_triangle;
  uint32_t triangle_count;
} backcull_range;

BACKCULL_API backcull_matrix backcull_matrix_from_floats(const float* sixteen);

/* Assets */

typedef struct backcull_asset backcull_asset;
/* Belongs to its asset, as do all the pointers in the structs below. */
typedef struct backcull_mesh backcull_mesh;

typedef struct backcull_mesh_info {
  backcull_string name;
  backcull_string material;
  backcull_box box;
  uint32_t triangle_count;
  uint32_t vertex_count;
  uint32_t cluster_count;
  uint32_t mask_grid; /* 0 without masks. */
  bool clockwise;
  bool double_sided;
  bool deforming;

  /* Each array is null if it was not baked. */
  const uint32_t* indices; /* Three per triangle. */
  const float* positions;  /* Three per vertex. */
  size_t attribute_count;
  size_t joint_count;
  uint32_t influences; /* Joint indices and weights per vertex. */
  const uint16_t* joint_indices;
  const float* joint_weights;
  const uint32_t* meshlets; /* Four words per cluster, laid out as meshopt_Meshlet. */
  const uint32_t* meshlet_vertices;
  size_t meshlet_vertex_count;
  const uint8_t* meshlet_triangles;
  size_t meshlet_triangle_bytes;
  const uint32_t* gpu_clusters; /* Eight words per cluster. */
  double position_tolerance;

  const float* morph_weights; /* Of each morph target in a pose, when nothing animates it. */
  size_t morph_weight_count;
  uint32_t pose_joint_count; /* The matrices in a pose, even if the joints were not baked. */
  bool has_pose_data;        /* Whether backcull_pose_create() takes it. */

  const uint32_t* meshlet_runs; /* Four records of eight words per meshlet. */
} backcull_mesh_info;

enum {
  BACKCULL_SEMANTIC_NORMAL,
  BACKCULL_SEMANTIC_TANGENT,
  BACKCULL_SEMANTIC_UV,
  BACKCULL_SEMANTIC_COLOR,
  BACKCULL_SEMANTIC_MORPH_POSITION,
  BACKCULL_SEMANTIC_MORPH_NORMAL
};

typedef struct backcull_attribute {
  uint32_t semantic;
  uint32_t set;
  uint32_t components; /* Floats per vertex. */
  const float* values;
} backcull_attribute;

typedef struct backcull_joint {
  backcull_string name;
  backcull_matrix joint_from_object;
} backcull_joint;

typedef struct backcull_instance {
  backcull_string name;
  uint32_t mesh; /* For backcull_asset_mesh(). */
  backcull_matrix world_from_object;
} backcull_instance;

typedef struct backcull_property {
  backcull_string key;
  backcull_string value;
} backcull_property;

/* On failure, this and every other open or create function sets the handle to null. */
BACKCULL_API backcull_status backcull_asset_open(const char* utf8_path, backcull_asset** asset,
                                                 backcull_error* error);
/* Maps the file instead of reading it: it must not be written to while the asset lives. */
BACKCULL_API backcull_status backcull_asset_open_mapped(const char* utf8_path,
                                                        backcull_asset** asset,
                                                        backcull_error* error);
/* Uses the bytes in place: they must outlive the asset, unchanged. */
BACKCULL_API backcull_status backcull_asset_open_memory(const void* bytes, size_t size,
                                                        backcull_asset** asset,
                                                        backcull_error* error);
/* Like every destroy function, it accepts null. */
BACKCULL_API void backcull_asset_destroy(backcull_asset* asset);

BACKCULL_API backcull_box backcull_asset_box(const backcull_asset* asset);
BACKCULL_API size_t backcull_asset_mesh_count(const backcull_asset* asset);
BACKCULL_API size_t backcull_asset_instance_count(const backcull_asset* asset);
BACKCULL_API size_t backcull_asset_property_count(const backcull_asset* asset);
/* Null if there is no such mesh. */
BACKCULL_API const backcull_mesh* backcull_asset_mesh(const backcull_asset* asset, size_t index);
BACKCULL_API backcull_status backcull_asset_instance(const backcull_asset* asset, size_t index,
                                                     backcull_instance* instance);
BACKCULL_API backcull_status backcull_asset_property(const backcull_asset* asset, size_t index,
                                                     backcull_property* property);

/* Pass sizeof *info. */
BACKCULL_API backcull_status backcull_mesh_get_info(const backcull_mesh* mesh,
                                                    backcull_mesh_info* info, size_t info_size);
BACKCULL_API backcull_status backcull_mesh_attribute(const backcull_mesh* mesh, size_t index,
                                                     backcull_attribute* attribute);
BACKCULL_API backcull_status backcull_mesh_joint(const backcull_mesh* mesh, size_t index,
                                                 backcull_joint* joint);

/* Depth pyramids. They are for occlusion culling. */

typedef struct backcull_depth_pyramid backcull_depth_pyramid;

typedef struct backcull_depth_buffer {
  size_t struct_size;  /* Set by backcull_depth_buffer_init(). */
  const float* depths; /* From 0 to 1. */
  size_t depth_count;
  uint32_t width;
  uint32_t height;
  bool reversed_z;
  bool flip_y;       /* The first row is at clip y = +1, as in Direct3D and Metal. */
  float tolerance;   /* How much too near a stored depth may be. */
  size_t row_stride; /* In floats; 0 means the width. */
} backcull_depth_buffer;

/* Sets the defaults. Pass sizeof *buffer. */
BACKCULL_API void backcull_depth_buffer_init(backcull_depth_buffer* buffer, size_t struct_size);

/* A pyramid hides nothing until it is built, nor after a build that failed. */
BACKCULL_API backcull_status backcull_depth_pyramid_create(backcull_depth_pyramid** pyramid);
BACKCULL_API void backcull_depth_pyramid_destroy(backcull_depth_pyramid* pyramid);
BACKCULL_API backcull_status backcull_depth_pyramid_build(backcull_depth_pyramid* pyramid,
                                                          const backcull_depth_buffer* buffer,
                                                          backcull_error* error);

/* Views */

typedef struct backcull_view backcull_view;

enum {
  BACKCULL_TEST_FRUSTUM = 1,
  BACKCULL_TEST_BACKFACE = 2,
  BACKCULL_TEST_MASKS = 4,
  BACKCULL_TEST_EXACT = 8,
  BACKCULL_TEST_PVS = 16, /* Baked visibility. It is sampled, and can lose slivers. */
  BACKCULL_TEST_DEFAULT = BACKCULL_TEST_FRUSTUM | BACKCULL_TEST_BACKFACE
};

/* The planes at which the renderer clamps depth instead of clipping. What lies past them is kept.
 */
enum { BACKCULL_CLAMP_NEAR = 1, BACKCULL_CLAMP_FAR = 2 };

enum { BACKCULL_WINDING_AS_BAKED, BACKCULL_WINDING_CCW, BACKCULL_WINDING_CW };

typedef struct backcull_view_options {
  size_t struct_size; /* Set by backcull_view_options_init(). */
  backcull_matrix clip_from_world;
  bool depth_zero_to_one; /* As in Vulkan, Direct3D and Metal; otherwise OpenGL's -1 to 1. */
  bool reversed_z;
  bool cull_front_faces;
  uint32_t tests;    /* BACKCULL_TEST_ bits. */
  uint32_t winding;  /* A BACKCULL_WINDING_ value. */
  uint32_t join_gap; /* Ranges separated by fewer triangles than this are joined. */
  float min_pixels;  /* Drops what is smaller, losing visible triangles; 0 turns it off. */
  uint32_t viewport_width;
  uint32_t viewport_height;
  const double* clip_planes; /* Four per plane; the inside is where ax + by + cz + d >= 0. */
  size_t clip_plane_count;   /* More than 16 are an invalid argument. */
  const backcull_depth_pyramid* occluders; /* May be null. It must outlive the view. */
  double forward[3]; /* Where an orthographic camera looks. Unless zero, it overrules reversed_z. */
  uint64_t clamp;    /* BACKCULL_CLAMP_ bits. */
} backcull_view_options;

/* Sets the defaults. Pass sizeof *options. */
BACKCULL_API void backcull_view_options_init(backcull_view_options* options, size_t struct_size);

/* Create a view once and set it each frame. Until it is set, it keeps everything. */
BACKCULL_API backcull_status backcull_view_create(backcull_view** view);
BACKCULL_API void backcull_view_destroy(backcull_view* view);
/* A singular matrix or a number that is not finite is an invalid argument. After any failure the
 * view keeps everything, so it is still safe to draw with. */
BACKCULL_API backcull_status backcull_view_set(backcull_view* view,
                                               const backcull_view_options* options);
/* Sets `view` to the part of `outer` that looks through a convex, planar polygon, given as three
 * world-space coordinates per corner. The two may be the same view. */
BACKCULL_API backcull_status backcull_view_set_portal(backcull_view* view,
                                                      const backcull_view* outer,
                                                      const double* corners, size_t corner_count);
/* Sets `view` to keep what any of `views` does, each by its own options: for stereo, and layered
 * shadow passes. It copies them, and must not be among them. They may be unions, and a portal
 * narrows each view of one. After any failure the view keeps everything. */
BACKCULL_API backcull_status backcull_view_set_union(backcull_view* view,
                                                     const backcull_view* const* views,
                                                     size_t count);
/* Whether nothing can be seen, as through a portal that is out of sight. */
BACKCULL_API bool backcull_view_is_empty(const backcull_view* view);
/* Whether a perspective matrix, or `forward`, shows reversed_z to be wrong. */
BACKCULL_API bool backcull_view_contradicts_reversed_z(const backcull_view* view);

/* Culling one mesh. In all of these, a null matrix is the identity and counters may be null. */

/* Calls add to it, so start from zero. */
typedef struct backcull_counters {
  uint64_t nodes_visited;
  uint64_t clusters_tested;
  uint64_t triangles_kept;
  uint64_t rejected_by_frustum;
  uint64_t rejected_by_backface;
  uint64_t rejected_by_masks;
  uint64_t rejected_by_exact;
  uint64_t rejected_by_size;
  uint64_t rejected_by_occlusion;
  uint64_t rejected_by_pvs;
  uint64_t reserved[6];
} backcull_counters;

typedef struct backcull_cull_result {
  size_t count;    /* Ranges or indices written. */
  bool mirrored;   /* Flip the renderer's front-face winding for these draws. */
  bool overflowed; /* The ranges cover more than they need to, for lack of room. */
} backcull_cull_result;

/* The most ranges that backcull_cull() can write in this view, or with these BACKCULL_TEST_ bits.
 */
BACKCULL_API size_t backcull_max_ranges_in_view(const backcull_mesh* mesh,
                                                const backcull_view* view);
BACKCULL_API size_t backcull_max_ranges(const backcull_mesh* mesh, uint32_t tests);

/* The buffer is too small only if something is visible and `capacity` is 0. */
BACKCULL_API backcull_status backcull_cull(const backcull_mesh* mesh, const backcull_view* view,
                                           const backcull_matrix* world_from_object,
                                           backcull_range* ranges, size_t capacity,
                                           backcull_counters* counters,
                                           backcull_cull_result* result);

/* An engine's own arrays, for a mesh baked without geometry. */
typedef struct backcull_geometry {
  const float* positions; /* May be null, which skips the exact test. */
  size_t vertex_count;
  size_t position_stride; /* In bytes. */
  const void* indices;    /* In the baked triangle order. */
  size_t index_count;
  size_t index_size; /* 2 or 4 bytes. */
} backcull_geometry;

/* For cull data that came in a glTF file: mesh `index`, if `geometry` still has the triangles that
 * it was baked for. After a failure `*mesh` is null: draw the primitive whole. Call it on loading.
 */
BACKCULL_API backcull_status backcull_asset_mesh_for(const backcull_asset* asset, size_t index,
                                                     const backcull_geometry* geometry,
                                                     const backcull_mesh** mesh,
                                                     backcull_error* error);

/* How the vertices of a backcull_geometry are skinned and morphed. */
typedef struct backcull_deformation {
  uint32_t influences; /* Joint indices and weights per vertex; 0 without a skin. */
  const uint16_t* joint_indices;
  const float* weights;
  uint32_t joint_count;
  /* For each target, an offset of three floats per vertex; or null, if it moves no vertex. */
  const float* const* morph_targets;
  size_t morph_target_count;
} backcull_deformation;

/* The same, but the weights and targets must be the baked ones too. `deformation` may be null. */
BACKCULL_API backcull_status backcull_asset_mesh_for_deforming(
    const backcull_asset* asset, size_t index, const backcull_geometry* geometry,
    const backcull_deformation* deformation, const backcull_mesh** mesh, backcull_error* error);

typedef struct backcull_index_buffer {
  void* indices;
  size_t capacity;   /* In indices; three per triangle of the mesh is always enough. */
  size_t index_size; /* 2 or 4 bytes. */
} backcull_index_buffer;

/* Writes the indices of the kept triangles. A null `geometry` uses the mesh's own. After a failure,
 * draw the whole mesh. */
BACKCULL_API backcull_status backcull_cull_indices(
    const backcull_mesh* mesh, const backcull_view* view, const backcull_matrix* world_from_object,
    const backcull_geometry* geometry, const backcull_index_buffer* output,
    backcull_counters* counters, backcull_cull_result* result);

/* Poses. They are for skinned and morphed meshes. The asset must outlive the pose. */

typedef struct backcull_pose backcull_pose;

/* Create one for each instance that is posed on its own, and set it whenever that moves. */
BACKCULL_API backcull_status backcull_pose_create(const backcull_mesh* mesh, backcull_pose** pose,
                                                  backcull_error* error);
BACKCULL_API void backcull_pose_destroy(backcull_pose* pose);
/* `joints` are the matrices that the vertex shader gets, each with its inverse bind matrix in it.
 * The counts must be those of backcull_mesh_info. Until it is set, and after any failure, all of
 * the mesh is kept. */
BACKCULL_API backcull_status backcull_pose_set(backcull_pose* pose, const backcull_matrix* joints,
                                               size_t joint_count, const float* morph_weights,
                                               size_t morph_weight_count);
/* The mesh in this pose, to cull or to place in a scene. It belongs to the pose, and follows every
 * backcull_pose_set(). */
BACKCULL_API const backcull_mesh* backcull_pose_mesh(const backcull_pose* pose);

/* Scenes. The assets and poses must outlive the scene, or else the removal of their instances. */

typedef struct backcull_scene backcull_scene;

typedef struct backcull_placement {
  const backcull_mesh* mesh;
  backcull_matrix world_from_object;
} backcull_placement;

typedef struct backcull_visible_instance {
  uint32_t instance;
  uint32_t first_range;
  uint32_t range_count;
  bool mirrored;
} backcull_visible_instance;

/* The caller's buffers. They need at least one element each for every instance in view. */
typedef struct backcull_scene_output {
  backcull_visible_instance* instances;
  size_t instance_capacity;
  backcull_range* ranges;
  size_t range_capacity;
  backcull_counters* counters; /* May be null. */
} backcull_scene_output;

/* The used parts of a backcull_scene_output. */
typedef struct backcull_scene_result {
  const backcull_visible_instance* instances;
  size_t instance_count;
  const backcull_range* ranges;
  size_t range_count;
  bool overflowed; /* The ranges cover more than they need to, for lack of room. */
} backcull_scene_result;

BACKCULL_API backcull_status backcull_scene_create(const backcull_placement* placements,
                                                   size_t count, backcull_scene** scene,
                                                   backcull_error* error);
BACKCULL_API backcull_status backcull_scene_create_from_asset(const backcull_asset* asset,
                                                              backcull_scene** scene,
                                                              backcull_error* error);
BACKCULL_API void backcull_scene_destroy(backcull_scene* scene);

/* These four need no refit, and leave the other instances their indices. After a failure the scene
 * is as it was. Adding writes the index of each new instance, which may be one that was removed.
 * For baked visibility, add a model in one call. */
BACKCULL_API backcull_status backcull_scene_add(backcull_scene* scene,
                                                const backcull_placement* placements, size_t count,
                                                uint32_t* instances, backcull_error* error);
/* `capacity` must be at least backcull_asset_instance_count(). A null matrix is the identity. */
BACKCULL_API backcull_status backcull_scene_add_asset(backcull_scene* scene,
                                                      const backcull_asset* asset,
                                                      const backcull_matrix* world_from_model,
                                                      uint32_t* instances, size_t capacity,
                                                      backcull_error* error);
/* A model has no baked visibility while one of its occluders is removed or hidden. */
BACKCULL_API backcull_status backcull_scene_remove(backcull_scene* scene, size_t instance);
BACKCULL_API backcull_status backcull_scene_set_hidden(backcull_scene* scene, size_t instance,
                                                       bool hidden);

/* One past the highest index that an instance has had. */
BACKCULL_API size_t backcull_scene_instance_count(const backcull_scene* scene);
/* Whether an instance has this index now, hidden or not. */
BACKCULL_API bool backcull_scene_contains(const backcull_scene* scene, size_t instance);
BACKCULL_API bool backcull_scene_is_hidden(const backcull_scene* scene, size_t instance);
BACKCULL_API size_t backcull_scene_max_ranges_in_view(const backcull_scene* scene,
                                                      const backcull_view* view);
BACKCULL_API size_t backcull_scene_max_ranges(const backcull_scene* scene, uint32_t tests);
BACKCULL_API backcull_status backcull_scene_placement(const backcull_scene* scene, size_t instance,
                                                      backcull_placement* placement);
/* Culling stays correct at once, and is fast again after backcull_scene_refit(). */
BACKCULL_API backcull_status backcull_scene_move(backcull_scene* scene, size_t instance,
                                                 const backcull_matrix* world_from_object);
BACKCULL_API void backcull_scene_refit(backcull_scene* scene);

/* Culls share `part` of `part_count`, one for each of the caller's threads; 0 of 1 is the whole
 * scene. With BACKCULL_ERROR_BUFFER_TOO_SMALL, the result lacks some visible instance. */
BACKCULL_API backcull_status backcull_scene_cull(const backcull_scene* scene,
                                                 const backcull_view* view, uint32_t part,
                                                 uint32_t part_count,
                                                 const backcull_scene_output* output,
                                                 backcull_scene_result* result);

/* The indirect draw command of OpenGL, Vulkan and Direct3D. */
typedef struct backcull_draw_command {
  uint32_t index_count;
  uint32_t instance_count;
  uint32_t first_index;
  int32_t base_vertex;
  uint32_t first_instance; /* The scene's instance index. */
} backcull_draw_command;

/* Where an instance's mesh starts in the renderer's shared buffers. */
typedef struct backcull_buffer_offsets {
  uint32_t first_index;
  int32_t base_vertex;
} backcull_buffer_offsets;

/* Consecutive commands that are drawn with one rasteriser state. */
typedef struct backcull_draw_group {
  size_t first_command;
  size_t command_count;
  bool double_sided; /* Turn the rasteriser's face culling off. */
  bool clockwise; /* Its front face, allowing for the mesh's winding or the view's, and mirrors. */
} backcull_draw_group;

/* Writes one command per range of `result`, which `scene` gave for `view`, and all four groups.
 * `offsets` is indexed by instance; instances past its end start at zero. */
BACKCULL_API backcull_status backcull_write_draw_groups(
    const backcull_scene* scene, const backcull_view* view, const backcull_scene_result* result,
    const backcull_buffer_offsets* offsets, size_t offset_count, backcull_draw_command* commands,
    size_t capacity, backcull_draw_group groups[4]);

/* Commands written: first the unmirrored, then the mirrored. */
typedef struct backcull_draw_counts {
  size_t unmirrored;
  size_t mirrored;
} backcull_draw_counts;

/* The same commands, set apart by mirroring alone. That is enough only if all meshes have one
 * winding, and none is double-sided. */
BACKCULL_API backcull_status backcull_write_draw_commands(const backcull_scene_result* result,
                                                          const backcull_buffer_offsets* offsets,
                                                          size_t offset_count,
                                                          backcull_draw_command* commands,
                                                          size_t capacity,
                                                          backcull_draw_counts* counts);

/* Compacted indices. One index buffer for a whole scene, with a draw for each visible instance. */

typedef struct backcull_compact_options {
  size_t struct_size; /* Set it to sizeof the struct, and what you do not use to zero. */
  /* The fingerprint of the indices that the renderer holds, or 0. Go back to 0 after changing or
   * freeing a mesh or its arrays, unless their instances were removed. */
  uint64_t previous;
  const backcull_buffer_offsets* offsets; /* By instance, for each draw's base_vertex. */
  size_t offset_count;
  /* By instance. Those past the end, or without indices, use the mesh's own. */
  const backcull_geometry* geometry;
  size_t geometry_count;
} backcull_compact_options;

typedef struct backcull_compact_result {
  size_t count;         /* Indices in the frame, or the room that they need. */
  bool changed;         /* If false, none was written, and there is nothing to upload. */
  uint64_t fingerprint; /* For the next call's `previous`. */
} backcull_compact_result;

BACKCULL_API size_t backcull_scene_max_indices(const backcull_scene* scene);

/* Copies the ranges of `visible`, which `scene` gave, into `output`. draws[i] then draws
 * visible->instances[i] from it. `options` may be null. A failure writes no index. */
BACKCULL_API backcull_status backcull_compact_indices(
    const backcull_scene* scene, const backcull_scene_result* visible,
    const backcull_index_buffer* output, backcull_draw_command* draws, size_t draw_capacity,
    const backcull_compact_options* options, backcull_compact_result* result);

/* Culling in shaders */

/* What the shaders read: 28 words for an instance, and 144 for a view. The lowest bit of an
 * instance's last word says that it is mirrored. A null matrix is the identity. */
BACKCULL_API void backcull_gpu_instance(const backcull_mesh* mesh,
                                        const backcull_matrix* world_from_object, uint32_t* words);
BACKCULL_API void backcull_gpu_view(const backcull_view* view, uint32_t* words);

/* Baked visibility. BACKCULL_TEST_PVS is all that culling needs: this tells whether the test is at
 * work, and gives shaders their bits. */

#define BACKCULL_NEVER_DROPPED 0xFFFFFFFFU

typedef struct backcull_pvs_instance {
  uint32_t first_bit; /* Among a cell's bits; or BACKCULL_NEVER_DROPPED. */
  uint32_t hides;     /* 1 if it is still and opaque. */
} backcull_pvs_instance;

/* All zero if the asset has none. */
typedef struct backcull_pvs_info {
  uint32_t cell_count;
  uint32_t words_per_cell;
  double margin;
  const backcull_pvs_instance* instances; /* One for each of the asset's. */
  const uint32_t* bits;                   /* Cell after cell. */
} backcull_pvs_info;

enum {
  BACKCULL_PVS_ON,
  BACKCULL_PVS_NOT_ASKED,
  BACKCULL_PVS_NOT_BAKED,
  BACKCULL_PVS_NO_CELL,
  BACKCULL_PVS_NEAR_PLANE,
  BACKCULL_PVS_CLIP_PLANE,
  BACKCULL_PVS_OTHER_SIDE,
  BACKCULL_PVS_MOVED
};

typedef struct backcull_pvs_cell {
  uint32_t state;       /* A BACKCULL_PVS_ value. */
  size_t first_word;    /* Where its bits start among those of all cells. */
  const uint32_t* bits; /* Null unless the state is BACKCULL_PVS_ON. */
} backcull_pvs_cell;

/* Pass sizeof *info. */
BACKCULL_API backcull_status backcull_asset_get_pvs(const backcull_asset* asset,
                                                    backcull_pvs_info* info, size_t info_size);
/* For the asset placed as a whole. A null matrix is the identity. */
BACKCULL_API backcull_pvs_cell backcull_find_cell(const backcull_asset* asset,
                                                  const backcull_view* view,
                                                  const backcull_matrix* world_from_model);
/* For the model that an instance of the scene is part of. */
BACKCULL_API backcull_pvs_cell backcull_scene_find_cell(const backcull_scene* scene,
                                                        const backcull_view* view, size_t instance);

#ifdef __cplusplus
}
#endif

#endif
