/* A user's C program, written against release 0.2.0: all that it added to the C API. */
#include <backcull/backcull.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { room = 4096, parts = 5 };
static backcull_visible_instance visible[parts + 1];
static backcull_range ranges[room];
static backcull_draw_command commands[room];
static uint16_t indices[3 * room];
static uint64_t glb[32768];

static void must(backcull_status status) {
  if (status == BACKCULL_OK) return;
  printf("%s\n", backcull_status_text(status));
  exit(1);
}

/* From (x, 0.125, 6), down the z axis. */
static backcull_view* new_view(float x) {
  const float matrix[16] = {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, -2 * x, -0.25F, 5.75F, 6};
  backcull_view_options options;
  backcull_view_options_init(&options, sizeof options);
  options.clip_from_world = backcull_matrix_from_floats(matrix);
  options.tests = BACKCULL_TEST_DEFAULT | BACKCULL_TEST_PVS;
  options.forward[2] = -1;
  options.clamp = (BACKCULL_CLAMP_NEAR | BACKCULL_CLAMP_FAR) & ~BACKCULL_CLAMP_NEAR;
  backcull_view* view;
  must(backcull_view_create(&view));
  must(backcull_view_set(view, &options));
  return view;
}

static const char* name_of(uint32_t state) {
  switch (state) {
    case BACKCULL_PVS_ON:
      return "on";
    case BACKCULL_PVS_NOT_BAKED:
      return "not baked";
    case BACKCULL_PVS_NO_CELL:
      return "no cell";
    case BACKCULL_PVS_MOVED:
      return "moved";
    case BACKCULL_PVS_NOT_ASKED:
    case BACKCULL_PVS_NEAR_PLANE:
    case BACKCULL_PVS_CLIP_PLANE:
    case BACKCULL_PVS_OTHER_SIDE:
      return "not for this view";
    default:
      return "another";
  }
}

static void print_frame(const char* name, const backcull_scene* scene, const backcull_view* view) {
  backcull_counters counters = {0};
  const backcull_scene_output output = {visible, parts + 1, ranges, room, &counters};
  backcull_scene_result result;
  must(backcull_scene_cull(scene, view, 0, 1, &output, &result));
  printf("%s: %s, room %d, kept %u, hidden %d, groups", name,
         name_of(backcull_scene_find_cell(scene, view, 1).state),
         backcull_scene_max_ranges_in_view(scene, view) >= result.range_count,
         (unsigned)counters.triangles_kept, counters.rejected_by_pvs > 0);

  backcull_draw_group groups[4];
  must(backcull_write_draw_groups(scene, view, &result, NULL, 0, commands, room, groups));
  for (int i = 0; i < 4; ++i) {
    printf(" %d%d:%u+%u", groups[i].double_sided, groups[i].clockwise,
           (unsigned)groups[i].first_command, (unsigned)groups[i].command_count);
  }

  const backcull_index_buffer buffer = {indices, backcull_scene_max_indices(scene), 2};
  backcull_compact_options options = {sizeof options, 0, NULL, 0, NULL, 0};
  for (int i = 0; i < 2; ++i) {
    backcull_compact_result frame;
    must(backcull_compact_indices(scene, &result, &buffer, commands, room, &options, &frame));
    options.previous = frame.fingerprint;
    printf(", indices %u %d", (unsigned)frame.count, frame.changed);
  }
  printf("\n");
}

static void print_contents(const backcull_asset* asset, const backcull_view* view) {
  for (size_t i = 0; i < backcull_asset_mesh_count(asset); ++i) {
    backcull_mesh_info info;
    must(backcull_mesh_get_info(backcull_asset_mesh(asset, i), &info, sizeof info));
    printf("mesh %g, pose %d %u %u %g, runs %u\n", info.position_tolerance, info.has_pose_data,
           info.pose_joint_count, (unsigned)info.morph_weight_count,
           info.morph_weight_count ? info.morph_weights[0] : 0.0,
           info.meshlet_runs ? info.meshlet_runs[7] : 0);
  }
  backcull_pvs_info pvs;
  must(backcull_asset_get_pvs(asset, &pvs, sizeof pvs));
  const backcull_pvs_cell cell = backcull_find_cell(asset, view, NULL);
  printf("pvs %u %u %g, cell %s\n", pvs.cell_count, pvs.words_per_cell, pvs.margin,
         name_of(cell.state));
  if (cell.state != BACKCULL_PVS_ON) return;
  const backcull_pvs_instance last = pvs.instances[parts - 1];
  printf("bits %u %d, last %d %u\n", cell.bits[0], cell.bits == pvs.bits + cell.first_word,
         last.first_bit == BACKCULL_NEVER_DROPPED, last.hides);
}

static void print_file(const char* path) {
  backcull_asset* asset;
  must(backcull_asset_open_mapped(path, &asset, NULL));
  backcull_view* left = new_view(0.25F);
  backcull_view* right = new_view(0.375F);
  backcull_view* both = new_view(0);
  const backcull_view* eyes[2] = {left, right};
  must(backcull_view_set_union(both, eyes, 2));
  printf("== %s %d\n", path, backcull_view_contradicts_reversed_z(left));
  print_contents(asset, left);

  backcull_scene* scene;
  uint32_t added[parts];
  must(backcull_scene_create(NULL, 0, &scene, NULL));
  must(backcull_scene_add_asset(scene, asset, NULL, added, parts, NULL));
  print_frame("whole", scene, left);
  print_frame("stereo", scene, both);

  const float rest[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  const float bent[16] = {1, 0, 0, 0, 0, 0.96F, 0.28F, 0, 0, -0.28F, 0.96F, 0, 0, 0, 0, 1};
  const backcull_matrix joints[2] = {backcull_matrix_from_floats(rest),
                                     backcull_matrix_from_floats(bent)};
  const float weight = 0.5F;
  backcull_pose* pose;
  must(backcull_pose_create(backcull_asset_mesh(asset, parts - 1), &pose, NULL));
  printf("pose %d",
         backcull_pose_set(pose, joints, 1, &weight, 1) == BACKCULL_ERROR_WRONG_JOINT_COUNT);
  printf("%d", backcull_pose_set(pose, joints, 2, NULL, 0) == BACKCULL_ERROR_WRONG_WEIGHT_COUNT);
  printf("%d", backcull_pose_set(pose, joints, 2, &weight, 1) == BACKCULL_ERROR_NOT_FINITE);
  printf("%d\n", backcull_max_ranges_in_view(backcull_pose_mesh(pose), left) > 0);
  const backcull_placement placement = {backcull_pose_mesh(pose), joints[0]};
  must(backcull_scene_remove(scene, added[parts - 1]));
  must(backcull_scene_add(scene, &placement, 1, &added[parts - 1], NULL));
  print_frame("posed", scene, left);

  must(backcull_scene_set_hidden(scene, added[0], true));
  print_frame("opened", scene, left);
  printf("instances %d%d\n", backcull_scene_is_hidden(scene, added[0]),
         backcull_scene_contains(scene, parts));

  backcull_scene_destroy(scene);
  backcull_pose_destroy(pose);
  backcull_view_destroy(both);
  backcull_view_destroy(right);
  backcull_view_destroy(left);
  backcull_asset_destroy(asset);
}

/* In place of a loader, the offsets of the file's arrays are given here. */
static void print_gltf(void) {
  FILE* file = fopen("baked.glb", "rb");
  if (!file || fread(glb, 1, sizeof glb, file) == 0) exit(1);
  fclose(file);
  const char* bytes = (const char*)glb;
  backcull_asset* asset;
  must(backcull_asset_open_memory(bytes + 44800, 37981, &asset, NULL));

  const backcull_geometry body = {(const float*)(bytes + 27136), 400, 12, bytes + 39936, 2400, 2};
  uint16_t joint_indices[1600];
  for (int i = 0; i < 1600; ++i) joint_indices[i] = (uint8_t)bytes[31936 + i];
  const float* const target = (const float*)(bytes + 22336);
  backcull_deformation deformation = {4, joint_indices, (const float*)(bytes + 33536),
                                      2, &target,       1};
  const backcull_mesh* mesh;
  must(backcull_asset_mesh_for(asset, parts - 1, &body, &mesh, NULL));
  must(backcull_asset_mesh_for_deforming(asset, parts - 1, &body, &deformation, &mesh, NULL));
  printf("== baked.glb %d", mesh == backcull_asset_mesh(asset, parts - 1));
  printf("%d", backcull_asset_mesh_for(asset, 0, &body, &mesh, NULL) == BACKCULL_ERROR_MISMATCH);
  memset(joint_indices, 0, sizeof joint_indices);
  printf("%d\n", backcull_asset_mesh_for_deforming(asset, parts - 1, &body, &deformation, &mesh,
                                                   NULL) == BACKCULL_ERROR_MISMATCH);
  backcull_asset_destroy(asset);
}

int main(void) {
  print_file("pvs.bcull");
  print_file("runs.bcull");
  print_gltf();
  return 0;
}
