// The C API: making scenes, and adding, removing and hiding instances.
#include "c_api/handles.hpp"

using namespace backcull;
using namespace backcull::c_api;

backcull_status backcull_scene_create(const backcull_placement* placements, size_t count,
                                      backcull_scene** scene, backcull_error* error) {
  return create(!missing(placements, count), scene, error,
                [&] { return Scene::create(twins<const Placement>(placements, count)); });
}

backcull_status backcull_scene_create_from_asset(const backcull_asset* asset,
                                                 backcull_scene** scene, backcull_error* error) {
  return create(asset != nullptr, scene, error, [&] { return Scene::create(asset->value); });
}

void backcull_scene_destroy(backcull_scene* scene) {
  delete scene;
}

backcull_status backcull_scene_add(backcull_scene* scene, const backcull_placement* placements,
                                   size_t count, uint32_t* instances, backcull_error* error) {
  if (scene == nullptr || missing(placements, count) || missing(instances, count)) {
    return null_argument(error);
  }
  return status_after(
      scene->value.add(twins<const Placement>(placements, count), {instances, count}), error);
}

backcull_status backcull_scene_add_asset(backcull_scene* scene, const backcull_asset* asset,
                                         const backcull_matrix* world_from_model,
                                         uint32_t* instances, size_t capacity,
                                         backcull_error* error) {
  if (any_null(scene, asset) || missing(instances, capacity)) return null_argument(error);
  return status_after(
      scene->value.add(asset->value, from_c(world_from_model), {instances, capacity}), error);
}

backcull_status backcull_scene_remove(backcull_scene* scene, size_t instance) {
  if (scene == nullptr || !scene->value.contains(instance)) return invalid_argument;
  return status_after(scene->value.remove(instance), nullptr);
}

backcull_status backcull_scene_set_hidden(backcull_scene* scene, size_t instance, bool hidden) {
  if (scene == nullptr || !scene->value.contains(instance)) return invalid_argument;
  return status_after(scene->value.set_hidden(instance, hidden), nullptr);
}

bool backcull_scene_contains(const backcull_scene* scene, size_t instance) {
  return scene->value.contains(instance);
}

bool backcull_scene_is_hidden(const backcull_scene* scene, size_t instance) {
  return scene->value.is_hidden(instance);
}
