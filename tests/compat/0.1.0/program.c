/* A user's C program, written against release 0.1.0. */
#include <backcull/backcull.h>

#include <stdio.h>
#include <stdlib.h>

enum { room = 8192 };
static backcull_range ranges[room];
static uint16_t indices[3 * room];
static backcull_draw_command commands[room];

static void must(backcull_status status) {
  if (status == BACKCULL_OK) return;
  printf("%s\n", backcull_status_text(status));
  exit(1);
}

static void print_string(const char* label, backcull_string text) {
  printf("%s %.*s\n", label, (int)text.size, text.data);
}

/* From (0.25, 0.125, 6), down the z axis. */
static backcull_view_options camera(uint32_t tests) {
  const float matrix[16] = {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, -0.5F, -0.25F, 5.75F, 6};
  backcull_view_options options;
  backcull_view_options_init(&options, sizeof options);
  options.clip_from_world = backcull_matrix_from_floats(matrix);
  options.tests = tests;
  options.winding = BACKCULL_WINDING_AS_BAKED;
  return options;
}

static void print_mesh(const backcull_mesh* mesh) {
  backcull_mesh_info info;
  must(backcull_mesh_get_info(mesh, &info, sizeof info));
  print_string("mesh", info.name);
  print_string("  material", info.material);
  printf("  %u %u %u %u, flags %d%d%d, arrays %d%d%d%d%d\n", info.triangle_count, info.vertex_count,
         info.cluster_count, info.mask_grid, info.clockwise, info.double_sided, info.deforming,
         info.indices != NULL, info.positions != NULL, info.joint_weights != NULL,
         info.meshlets != NULL, info.gpu_clusters != NULL);
  for (size_t i = 0; i < info.attribute_count; ++i) {
    backcull_attribute attribute;
    must(backcull_mesh_attribute(mesh, i, &attribute));
    printf("  attribute %u %u %u %.3f\n", attribute.semantic, attribute.set, attribute.components,
           attribute.values[0]);
  }
  for (size_t i = 0; i < info.joint_count; ++i) {
    backcull_joint joint;
    must(backcull_mesh_joint(mesh, i, &joint));
    print_string("  joint", joint.name);
  }
}

static void print_instance(const backcull_asset* asset, size_t index, backcull_view* view) {
  backcull_instance instance;
  must(backcull_asset_instance(asset, index, &instance));
  print_string("instance", instance.name);
  const backcull_mesh* mesh = backcull_asset_mesh(asset, instance.mesh);
  const backcull_matrix* matrix = &instance.world_from_object;

  backcull_view_options options = camera(BACKCULL_TEST_DEFAULT);
  must(backcull_view_set(view, &options));
  backcull_counters counters = {0};
  backcull_cull_result result;
  if (backcull_max_ranges(mesh, options.tests) > room) exit(1);
  must(backcull_cull(mesh, view, matrix, ranges, room, &counters, &result));
  printf("  %d%d, kept %u:", result.mirrored, result.overflowed, (unsigned)counters.triangles_kept);
  for (size_t i = 0; i < result.count; ++i) {
    printf(" %u+%u", ranges[i].first_triangle, ranges[i].triangle_count);
  }

  options = camera(BACKCULL_TEST_FRUSTUM | BACKCULL_TEST_MASKS | BACKCULL_TEST_EXACT);
  must(backcull_view_set(view, &options));
  const backcull_index_buffer output = {indices, sizeof indices / sizeof *indices, sizeof *indices};
  const int status = backcull_cull_indices(mesh, view, matrix, NULL, &output, NULL, &result);
  uint32_t words[144];
  backcull_gpu_view(view, words);
  backcull_gpu_instance(mesh, matrix, words);
  printf("\n  status %d, %zu indices, mirrored %u\n", status, result.count, words[27] & 1);
}

static void print_draws(const backcull_scene* scene, const backcull_view* view) {
  backcull_visible_instance visible[8];
  const backcull_scene_output output = {visible, 8, ranges, room, NULL};
  backcull_scene_result result;
  backcull_draw_counts counts;
  must(backcull_scene_cull(scene, view, 0, 1, &output, &result));
  must(backcull_write_draw_commands(&result, NULL, 0, commands, room, &counts));
  printf("scene %d: %zu instances, %zu and %zu draws\n", backcull_view_is_empty(view),
         result.instance_count, counts.unmirrored, counts.mirrored);
}

static void print_scene(const backcull_asset* asset, backcull_view* view) {
  backcull_scene* scene;
  must(backcull_scene_create_from_asset(asset, &scene, NULL));
  if (backcull_scene_instance_count(scene) > 8 || backcull_scene_max_ranges(scene, 3) > room)
    exit(1);
  backcull_view_options options = camera(BACKCULL_TEST_BACKFACE | BACKCULL_TEST_FRUSTUM);
  must(backcull_view_set(view, &options));
  print_draws(scene, view);
  const double door[9] = {-0.2, -0.5, 3, 0.7, -0.5, 3, 0.3, 0.6, 3};
  must(backcull_view_set_portal(view, view, door, 3));
  print_draws(scene, view);

  backcull_placement placement;
  must(backcull_scene_placement(scene, 0, &placement));
  backcull_scene_destroy(scene);
  must(backcull_scene_create(&placement, 1, &scene, NULL));
  placement.world_from_object.elements[14] = -3;
  must(backcull_scene_move(scene, 0, &placement.world_from_object));
  backcull_scene_refit(scene);
  print_draws(scene, view);

  const float wall[4] = {0};
  backcull_depth_buffer buffer;
  backcull_depth_buffer_init(&buffer, sizeof buffer);
  buffer.depths = wall;
  buffer.depth_count = 4;
  buffer.width = buffer.height = 2;
  backcull_depth_pyramid* pyramid;
  must(backcull_depth_pyramid_create(&pyramid));
  must(backcull_depth_pyramid_build(pyramid, &buffer, NULL));
  options.occluders = pyramid;
  must(backcull_view_set(view, &options));
  print_draws(scene, view);
  backcull_scene_destroy(scene);
  backcull_depth_pyramid_destroy(pyramid);
}

static void print_file(const char* path) {
  backcull_asset* asset;
  backcull_view* view;
  must(backcull_asset_open(path, &asset, NULL));
  must(backcull_view_create(&view));
  backcull_property last;
  must(backcull_asset_property(asset, backcull_asset_property_count(asset) - 1, &last));
  printf("== %s, up to x = %.2f\n", path, backcull_asset_box(asset).high[0]);
  print_string("last property", last.key);
  for (size_t i = 0; i < backcull_asset_mesh_count(asset); ++i) {
    print_mesh(backcull_asset_mesh(asset, i));
  }
  for (size_t i = 0; i < backcull_asset_instance_count(asset); ++i) print_instance(asset, i, view);
  print_scene(asset, view);
  backcull_view_destroy(view);
  backcull_asset_destroy(asset);
}

int main(void) {
  print_file("whole.bcull");
  print_file("meshlets.bcull");
  print_file("bare.bcull");
  backcull_asset* asset;
  backcull_error error;
  printf("status %d\n", (int)backcull_asset_open_memory("plain text", 10, &asset, &error));
  return !(*error.message && *backcull_version() && *backcull_instruction_set());
}
