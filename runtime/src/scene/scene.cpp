// Building and moving a scene. scene_cull.cpp culls it.

#include "maths/whole_numbers.hpp"
#include "out_of_memory.hpp"
#include "scene/scene_state.hpp"

#include <algorithm>
#include <limits>

namespace backcull {
namespace {

constexpr std::size_t width = SceneNode::width;

/// Holds the instance whatever the rounding; infinite if the instance cannot be culled.
Box world_box(const Placed& placed) {
  if (!placed.cullable) return {empty_box.high, empty_box.low};
  Box box;
  for (std::size_t r = 0; r < 3; ++r) {
    const auto& row = placed.world_from_mesh[r];
    const double half =
        dot({std::abs(row[0]), std::abs(row[1]), std::abs(row[2])}, placed.half_extent) +
        0x1p-46 * placed.reach;
    box.low[r] = row[3] - half;
    box.high[r] = row[3] + half;
  }
  return box;
}

struct Point {
  Vector3 position;
  std::uint32_t instance;
};

/// Orders the points so that each aligned run of 8, 64, 512, … is compact.
void sort_spatially(std::span<Point> points) {
  if (points.size() <= width) return;
  Box box = empty_box;
  for (const Point& point : points) box = merge(box, {point.position, point.position});
  std::size_t axis = 0;
  for (std::size_t k = 1; k < 3; ++k) {
    if (box.high[k] - box.low[k] > box.high[axis] - box.low[axis]) axis = k;
  }
  const std::size_t half = std::bit_floor(points.size() - 1);
  std::nth_element(
      points.begin(), points.begin() + static_cast<std::ptrdiff_t>(half), points.end(),
      [&](const Point& a, const Point& b) { return a.position[axis] < b.position[axis]; });
  sort_spatially(points.first(half));
  sort_spatially(points.subspan(half));
}

std::vector<Point> spatial_order(std::span<const Placement> placements) {
  std::vector<Point> points(placements.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const Placed placed = place(*placements[i].mesh, placements[i].world_from_object);
    const Affine& m = placed.world_from_mesh;
    points[i] = {placed.cullable ? Vector3{m[0][3], m[1][3], m[2][3]} : Vector3{}, i};
  }
  sort_spatially(points);
  return points;
}

void allocate_levels(Scene::State& state) {
  SceneNode vacant;
  for (std::size_t i = 0; i < width; ++i) vacant.set_box(i, empty_box);
  std::size_t count = state.slots.size();
  do {
    const std::size_t nodes = std::max<std::size_t>(divide_up(count, width), 1);
    state.levels.push_back({count, std::vector(nodes, vacant), std::vector(nodes, false)});
    count = nodes;
  } while (count > 1);
}

/// Tightens the stale nodes below this one, and returns its box.
Box refit_node(Scene::State& state, std::size_t level, std::size_t index) {
  SceneNode& node = state.levels[level].nodes[index];
  state.levels[level].stale[index] = false;
  Box box = empty_box;
  const std::size_t count = std::min(width, state.levels[level].child_count - index * width);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t child = index * width + i;
    if (level > 0 && state.levels[level - 1].stale[child]) {
      node.set_box(i, refit_node(state, level - 1, child));
    }
    box = merge(box, node.box(i));
  }
  return box;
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
    for (const Point& point : spatial_order(placements)) {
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

std::size_t Scene::instance_count() const noexcept {
  return state_->placements.size();
}

const Placement& Scene::placement(std::size_t instance) const noexcept {
  return state_->placements[instance];
}

std::size_t Scene::max_ranges(const Tests& tests) const noexcept {
  return tests.masks || tests.exact ? state_->max_triangle_ranges : state_->max_cluster_ranges;
}

std::size_t Scene::max_ranges(const View& view) const noexcept {
  return max_ranges(view.state().options.tests);
}

void Scene::move(std::size_t instance, const Matrix4& world_from_object) noexcept {
  if (instance >= instance_count()) return;
  Placement& placement = state_->placements[instance];
  if (placement.world_from_object.elements != world_from_object.elements) {
    state_->models.note_move(instance);
  }
  placement.world_from_object = world_from_object;
  std::size_t child = state_->slot_of[instance];
  const Box box =
      world_box(state_->slots[child].placed = place(*placement.mesh, world_from_object));
  // Its ancestors only grow here, which keeps them correct until refit() makes them tight.
  for (State::Level& level : state_->levels) {
    SceneNode& node = level.nodes[child / width];
    const bool is_slot = &level == state_->levels.data();
    const Box before = node.box(child % width);
    const Box after = is_slot ? box : merge(box, before);
    if (after.low == before.low && after.high == before.high && level.stale[child / width]) return;
    node.set_box(child % width, after);
    child /= width;
    level.stale[child] = true;
  }
}

void Scene::refit() noexcept {
  refit_node(*state_, state_->levels.size() - 1, 0);
  state_->models.settle(state_->placements);
}

PvsCell Scene::find_cell(const View& view, std::size_t instance) const noexcept {
  if (instance >= instance_count() || placement(instance).mesh->pvs == nullptr) return {};
  return state_->models.find_cell(state_->models.part(instance).model, view.state());
}

}  // namespace backcull
