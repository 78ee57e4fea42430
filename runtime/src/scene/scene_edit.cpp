// Making a scene, and adding, removing and hiding its instances.

#include "maths/matrix_product.hpp"
#include "out_of_memory.hpp"
#include "scene/scene_state.hpp"
#include "scene/spatial_order.hpp"

#include <array>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace backcull {
namespace {

using Outcome = std::optional<Error>;

Outcome refusal(const char* message) noexcept {
  return allocating<Outcome>([&] { return Error{ErrorCode::invalid_argument, message}; });
}

Outcome no_such_instance() noexcept {
  return refusal("the scene has no such instance");
}

/// Adds the mesh to the scene's totals, or with a `sign` of −1 takes it away.
void count_mesh(Scene::State& state, const Mesh& mesh, int sign) {
  state.max_cluster_ranges += static_cast<std::size_t>(sign) * max_ranges(mesh);
  state.max_triangle_ranges += static_cast<std::size_t>(sign) * max_ranges(mesh, {.exact = true});
  state.triangles += static_cast<std::uint64_t>(sign) * mesh.triangle_count;
}

/// It takes all the memory that it needs before it changes anything.
Outcome add_placements(Scene::State& state, std::span<const Placement> placements,
                       std::span<std::uint32_t> indices) {
  const std::size_t count = placements.size();
  if (indices.size() < count) return refusal("there is no room for the new instances' indices");
  std::array<std::size_t, 2> by_tree{};
  std::size_t with_pvs = 0;
  for (const Placement& placement : placements) {
    if (placement.mesh == nullptr || placement.mesh->cull_data.empty()) {
      return refusal("a placement has no mesh");
    }
    ++by_tree[Scene::State::tree_for(*placement.mesh)];
    with_pvs += placement.mesh->pvs != nullptr ? 1 : 0;
  }
  if (!state.instances.reserve(count) || !state.slots.reserve(count) ||
      !state.trees[0].reserve(by_tree[0]) || !state.trees[1].reserve(by_tree[1]) ||
      !state.models.reserve(with_pvs)) {
    return out_of_memory();
  }
  const std::vector<PlacedPoint> order = spatial_order(placements);
  std::vector<SceneSlot*> slots(count);

  for (std::size_t i = 0; i < count; ++i) {
    const Placement placement = placements[i];
    SceneInstance& instance = state.instances.take();
    instance.placement = placement;
    instance.generation = state.removals;
    indices[i] = instance.index;
    count_mesh(state, *placement.mesh, 1);
  }
  std::array<std::size_t, 2> next{0, by_tree[0]};
  for (const PlacedPoint& point : order) {
    SceneInstance& instance = state.instances[indices[point.instance]];
    const auto& [mesh, world_from_object] = instance.placement;
    instance.slot = slots[next[Scene::State::tree_for(*mesh)]++] = &state.slots.take();
    instance.slot->instance = instance.index;
    instance.slot->placed = place(*mesh, world_from_object);
  }
  state.trees[0].add(std::span(slots).first(by_tree[0]));
  state.trees[1].add(std::span(slots).last(by_tree[1]));
  state.models.find(indices.first(count));
  return std::nullopt;
}

std::vector<Placement> placements_of(const Asset& asset, const Matrix4& world_from_model) {
  std::vector<Placement> placements(asset.instances().size());
  const bool moved = world_from_model.elements != Matrix4{}.elements;
  Placement* placement = placements.data();
  for (const Instance& instance : asset.instances()) {
    const Matrix4& own = instance.world_from_object;
    *placement++ = {&asset.meshes()[instance.mesh],
                    moved ? matrix_product(world_from_model, own) : own};
  }
  return placements;
}

}  // namespace

Result<Scene> Scene::create(std::span<const Placement> placements) noexcept {
  return allocating<Result<Scene>>([&]() -> Result<Scene> {
    Scene scene(std::make_unique<State>());
    std::vector<std::uint32_t> indices(placements.size());
    if (Outcome error = scene.add(placements, indices)) return *std::move(error);
    return scene;
  });
}

Result<Scene> Scene::create(const Asset& asset) noexcept {
  return allocating<Result<Scene>>([&] { return create(placements_of(asset, {})); });
}

Result<std::uint32_t> Scene::add(const Placement& placement) noexcept {
  std::uint32_t index = 0;
  if (Outcome error = add({&placement, 1}, {&index, 1})) return *std::move(error);
  return index;
}

Outcome Scene::add(std::span<const Placement> placements,
                   std::span<std::uint32_t> instances) noexcept {
  return allocating<Outcome>([&] { return add_placements(*state_, placements, instances); });
}

Outcome Scene::add(const Asset& asset, const Matrix4& world_from_model,
                   std::span<std::uint32_t> instances) noexcept {
  return allocating<Outcome>(
      [&] { return add(placements_of(asset, world_from_model), instances); });
}

Outcome Scene::remove(std::size_t instance) noexcept {
  if (!contains(instance)) return no_such_instance();
  State& state = *state_;
  SceneInstance& removed = state.instances[static_cast<std::uint32_t>(instance)];
  const Mesh& mesh = *removed.placement.mesh;
  if (!removed.hidden) state.models.note_hidden(removed, true);
  state.models.note_removal(removed);
  state.trees[State::tree_for(mesh)].remove(*removed.slot);
  count_mesh(state, mesh, -1);
  ++state.removals;
  removed.placement.mesh = nullptr;
  state.slots.give_back(*removed.slot);
  state.instances.give_back(removed);
  return std::nullopt;
}

Outcome Scene::set_hidden(std::size_t instance, bool hidden) noexcept {
  if (!contains(instance)) return no_such_instance();
  SceneInstance& changed = state_->instances[static_cast<std::uint32_t>(instance)];
  if (std::exchange(changed.hidden, hidden) == hidden) return std::nullopt;
  state_->models.note_hidden(changed, hidden);
  state_->trees[State::tree_for(*changed.placement.mesh)].set_hidden(*changed.slot, hidden);
  return std::nullopt;
}

Scene::Scene(std::unique_ptr<State> state) noexcept : state_(std::move(state)) {}
Scene::Scene(Scene&&) noexcept = default;
Scene& Scene::operator=(Scene&&) noexcept = default;
Scene::~Scene() = default;

}  // namespace backcull
