// Building a scene's hierarchy.

#include "maths/whole_numbers.hpp"
#include "out_of_memory.hpp"
#include "scene/scene_state.hpp"
#include "scene/spatial_order.hpp"

#include <algorithm>
#include <limits>

namespace backcull {
namespace {

void allocate_levels(Scene::State& state) {
  SceneNode vacant;
  for (std::size_t i = 0; i < SceneNode::width; ++i) vacant.set_box(i, empty_box);
  std::size_t count = state.slots.size();
  do {
    const std::size_t nodes = std::max<std::size_t>(divide_up(count, SceneNode::width), 1);
    state.levels.push_back({count, std::vector(nodes, vacant), std::vector(nodes, false)});
    count = nodes;
  } while (count > 1);
}

}  // namespace

Result<Scene> Scene::create(std::span<const Placement> placements) noexcept {
  return allocating<Result<Scene>>([&]() -> Result<Scene> {
    if (placements.size() > std::numeric_limits<std::uint32_t>::max()) {
      return Error{ErrorCode::invalid_argument, "a scene has too many placements"};
    }
    for (const Placement& placement : placements) {
      if (placement.mesh == nullptr || placement.mesh->cull_data.empty()) {
        return Error{ErrorCode::invalid_argument, "a placement has no mesh"};
      }
    }
    Scene scene(std::make_unique<State>());
    State& state = *scene.state_;
    state.placements.assign(placements.begin(), placements.end());
    state.slot_of.resize(placements.size());
    state.slots.resize(placements.size());
    state.triangles_before.resize(placements.size() + 1);
    allocate_levels(state);
    std::uint32_t slot = 0;
    for (const PlacedPoint& point : spatial_order(placements)) {
      const Mesh& mesh = *placements[point.instance].mesh;
      state.slot_of[point.instance] = slot;
      state.slots[slot].instance = point.instance;
      state.triangles_before[slot + 1] = state.triangles_before[slot] + mesh.triangle_count;
      state.max_cluster_ranges += backcull::max_ranges(mesh);
      state.max_triangle_ranges += backcull::max_ranges(mesh, {.exact = true});
      scene.move(point.instance, placements[point.instance].world_from_object);
      ++slot;
    }
    scene.refit();
    state.models.find(placements);
    return scene;
  });
}

Result<Scene> Scene::create(const Asset& asset) noexcept {
  return allocating<Result<Scene>>([&] {
    std::vector<Placement> placements;
    for (const Instance& instance : asset.instances()) {
      placements.push_back({&asset.meshes()[instance.mesh], instance.world_from_object});
    }
    return create(placements);
  });
}

Scene::Scene(std::unique_ptr<State> state) noexcept : state_(std::move(state)) {}
Scene::Scene(Scene&&) noexcept = default;
Scene& Scene::operator=(Scene&&) noexcept = default;
Scene::~Scene() = default;

}  // namespace backcull
