// Building a scene's hierarchy.

#include "maths/whole_numbers.hpp"
#include "out_of_memory.hpp"
#include "scene/scene_state.hpp"

#include <algorithm>
#include <limits>

namespace backcull {
namespace {

struct Point {
  Vector3 position;
  std::uint32_t instance;
};

/// Orders the points so that each aligned run of 8, 64, 512, … is compact.
void sort_spatially(std::span<Point> points) {
  if (points.size() <= SceneNode::width) return;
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

}  // namespace backcull
