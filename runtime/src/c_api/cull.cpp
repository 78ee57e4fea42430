// The C API: culling meshes and scenes.
#include "c_api/handles.hpp"

#include <backcull/gpu.hpp>

#include <algorithm>

using namespace backcull;
using namespace backcull::c_api;

namespace {

backcull_status check_draws(const backcull_scene_result* result, const void* offsets,
                            size_t offset_count, const void* commands, size_t capacity) {
  if (missing(result) || missing(offsets, offset_count) || missing(commands, capacity)) {
    return invalid_argument;
  }
  return capacity < result->range_count ? BACKCULL_ERROR_BUFFER_TOO_SMALL : BACKCULL_OK;
}

}  // namespace

const char* backcull_instruction_set(void) {
  return instruction_set();
}

size_t backcull_max_ranges_in_view(const backcull_mesh* mesh, const backcull_view* view) {
  return max_ranges(*from_c(mesh), view->value);
}

size_t backcull_max_ranges(const backcull_mesh* mesh, uint32_t tests) {
  return max_ranges(*from_c(mesh), tests_from_bits(tests));
}

backcull_status backcull_cull(const backcull_mesh* mesh, const backcull_view* view,
                              const backcull_matrix* world_from_object, backcull_range* ranges,
                              size_t capacity, backcull_counters* counters,
                              backcull_cull_result* result) {
  if (result != nullptr) *result = {};
  if (any_null(mesh, view, result) || missing(ranges, capacity)) return invalid_argument;
  const CullResult culled = cull(*from_c(mesh), view->value, from_c(world_from_object),
                                 twins<Range>(ranges, capacity), from_c(counters));
  *result = {culled.count, culled.mirrored, culled.overflowed};
  return culled.overflowed && capacity == 0 ? BACKCULL_ERROR_BUFFER_TOO_SMALL : BACKCULL_OK;
}

size_t backcull_scene_instance_count(const backcull_scene* scene) {
  return scene->value.instance_count();
}

size_t backcull_scene_max_ranges_in_view(const backcull_scene* scene, const backcull_view* view) {
  return scene->value.max_ranges(view->value);
}

size_t backcull_scene_max_ranges(const backcull_scene* scene, uint32_t tests) {
  return scene->value.max_ranges(tests_from_bits(tests));
}

backcull_status backcull_scene_placement(const backcull_scene* scene, size_t instance,
                                         backcull_placement* placement) {
  if (any_null(scene, placement) || !scene->value.contains(instance)) {
    return invalid_argument;
  }
  const Placement& source = scene->value.placement(instance);
  *placement = {to_c(source.mesh), to_c(source.world_from_object)};
  return BACKCULL_OK;
}

backcull_status backcull_scene_move(backcull_scene* scene, size_t instance,
                                    const backcull_matrix* world_from_object) {
  if (any_null(scene, world_from_object) || !scene->value.contains(instance)) {
    return invalid_argument;
  }
  scene->value.move(instance, from_c(world_from_object));
  return BACKCULL_OK;
}

void backcull_scene_refit(backcull_scene* scene) {
  scene->value.refit();
}

backcull_status backcull_scene_cull(const backcull_scene* scene, const backcull_view* view,
                                    uint32_t part, uint32_t part_count,
                                    const backcull_scene_output* output,
                                    backcull_scene_result* result) {
  if (result != nullptr) *result = {};
  if (any_null(scene, view, output, result) || part >= part_count ||
      missing(output->instances, output->instance_capacity) ||
      missing(output->ranges, output->range_capacity)) {
    return invalid_argument;
  }
  const SceneOutput buffers{twins<VisibleInstance>(output->instances, output->instance_capacity),
                            twins<Range>(output->ranges, output->range_capacity),
                            from_c(output->counters)};
  const SceneResult culled = scene->value.cull(view->value, buffers, {part, part_count});
  *result = {output->instances, culled.instances.size(), output->ranges, culled.ranges.size(),
             culled.overflowed};
  return culled.incomplete ? BACKCULL_ERROR_BUFFER_TOO_SMALL : BACKCULL_OK;
}

backcull_status backcull_write_draw_groups(const backcull_scene* scene, const backcull_view* view,
                                           const backcull_scene_result* result,
                                           const backcull_buffer_offsets* offsets,
                                           size_t offset_count, backcull_draw_command* commands,
                                           size_t capacity, backcull_draw_group groups[4]) {
  if (groups != nullptr) std::fill_n(groups, 4, backcull_draw_group{});
  if (any_null(scene, view, groups)) return invalid_argument;
  const backcull_status status = check_draws(result, offsets, offset_count, commands, capacity);
  if (status != BACKCULL_OK) return status;
  std::ranges::copy(write_draw_groups(scene->value, view->value, from_c(*result),
                                      twins<const BufferOffsets>(offsets, offset_count),
                                      twins<DrawCommand>(commands, capacity)),
                    twins<DrawGroup>(groups, 4).begin());
  return BACKCULL_OK;
}

backcull_status backcull_write_draw_commands(const backcull_scene_result* result,
                                             const backcull_buffer_offsets* offsets,
                                             size_t offset_count, backcull_draw_command* commands,
                                             size_t capacity, backcull_draw_counts* counts) {
  if (counts == nullptr) return invalid_argument;
  *counts = {};
  const backcull_status status = check_draws(result, offsets, offset_count, commands, capacity);
  if (status != BACKCULL_OK) return status;
  const DrawCommandCounts written =
      write_draw_commands(from_c(*result), twins<const BufferOffsets>(offsets, offset_count),
                          twins<DrawCommand>(commands, capacity));
  *counts = {written.unmirrored, written.mirrored};
  return BACKCULL_OK;
}

void backcull_gpu_instance(const backcull_mesh* mesh, const backcull_matrix* world_from_object,
                           uint32_t* words) {
  std::ranges::copy(gpu_instance(*from_c(mesh), from_c(world_from_object)).words, words);
}

void backcull_gpu_view(const backcull_view* view, uint32_t* words) {
  std::ranges::copy(gpu_view(view->value).words, words);
}
