// Views, and culling meshes and scenes. Results go to scratch arrays that only grow, and JavaScript
// copies them out before its next call.

#include "calls.hpp"
#include "open_asset.hpp"

#include <backcull/indices.hpp>

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

namespace backcull::web {
namespace {

struct OpenScene {
  Scene scene = value_or_throw(Scene::create());
  std::vector<AssetHandle> assets;  ///< By instance.
  std::uint64_t fingerprint = 0;
};

/// What JavaScript is told of a visible instance. It has `count` ranges or indices from `first`.
struct Visible {
  std::uint32_t instance, first, count, mirrored;
};

std::optional<View> view;
std::vector<View> members;  ///< Of `view`, if that is a union.

/// What is about to be added to a scene.
std::vector<Placement> placed;
std::vector<AssetHandle> placed_assets;

/// Room for `count` elements, in the one scratch array of their type.
template <class T>
std::span<T> scratch(std::size_t count) {
  static std::vector<T> values;
  if (values.size() < count) {
    // A scene that grows a little in each frame must not allocate in each.
    const std::size_t size = std::max(count, values.size() + values.size() / 4);
    values = std::vector<T>();
    values.resize(size);
  }
  return {values.data(), count};
}

Matrix4 matrix_argument() {
  return Matrix4::from_columns(numbers.data());
}

void require_ok(IndexStatus status) {
  require_argument(status == IndexStatus::ok,
                   "a mesh has no indices: give it some with setGeometry()");
}

template <class Index>
bool cull_mesh_indices(const Mesh& mesh) {
  const auto indices = scratch<Index>(max_indices(mesh));
  const IndexResult result = cull_indices(mesh, *view, matrix_argument(), indices);
  require_ok(result.status);
  Reply().array(indices.first(result.count)).number(result.mirrored);
  return true;
}

SceneResult cull_scene(const Scene& scene) {
  return scene.cull(*view, {scratch<VisibleInstance>(scene.instance_count()),
                            scratch<Range>(scene.max_ranges(*view))});
}

template <class Index>
bool cull_scene_indices(OpenScene& open) {
  const Scene& scene = open.scene;
  const SceneResult visible = cull_scene(scene);
  std::uint64_t count = 0;
  for (const Range& range : visible.ranges) count += 3 * std::uint64_t{range.triangle_count};
  require(count < 1U << 30, ErrorCode::out_of_memory, "too many triangles for one index buffer");

  // Rounded up, so that the scratch array seldom grows.
  const auto indices =
      scratch<Index>(std::min(std::bit_ceil(static_cast<std::size_t>(count)), max_indices(scene)));
  const auto draws = scratch<DrawCommand>(scene.instance_count());
  const auto items = scratch<Visible>(scene.instance_count()).first(visible.instances.size());
  const CompactResult result =
      compact_indices(scene, visible, indices, draws, {.previous = open.fingerprint});
  require_ok(result.status);
  open.fingerprint = result.fingerprint;
  for (std::size_t i = 0; i < items.size(); ++i) {
    items[i] = {draws[i].first_instance, draws[i].first_index, draws[i].index_count,
                visible.instances[i].mirrored};
  }
  Reply()
      .array(items)
      .array(indices.first(result.count))
      .number(static_cast<double>(indices.size()))
      .number(result.changed);
  return true;
}

/// src/view.ts writes the numbers in this order.
ViewOptions view_argument() {
  const double* next = &numbers[16];
  const auto flag = [&] { return *next++ != 0; };
  const auto whole = [&] { return static_cast<std::uint32_t>(*next++); };
  ViewOptions options{.clip_from_world = matrix_argument()};
  options.depth_range = flag() ? DepthRange::zero_to_one : DepthRange::minus_one_to_one;
  options.reversed_z = flag();
  options.cull_face = flag() ? Face::front : Face::back;
  options.tests = {flag(), flag(), flag(), flag(), flag()};
  options.join_gap = whole();
  options.clamp_near = flag();
  options.clamp_far = flag();
  // One more than a view takes, which tells it that some were dropped.
  static std::array<Plane, View::max_clip_planes + 1> planes;
  const std::size_t count = std::min<std::size_t>(whole(), planes.size());
  for (std::size_t i = 0; i < 4 * count; ++i) planes[i / 4][i % 4] = *next++;
  options.clip_planes = {planes.data(), count};
  return options;
}

}  // namespace

BACKCULL_WEB_EXPORT(setView)()->void {
  view.emplace(view_argument());
}

BACKCULL_WEB_EXPORT(reserveMembers)(std::size_t count)->bool {
  return attempt([&] {
    members.clear();
    members.reserve(count);
    return true;
  });
}

BACKCULL_WEB_EXPORT(addMember)()->void {
  members.emplace_back(view_argument());
}

BACKCULL_WEB_EXPORT(setUnion)()->void {
  view = View::union_of(members);
}

BACKCULL_WEB_EXPORT(cullMesh)(const Mesh* mesh)->bool {
  return attempt([&] {
    const auto ranges = scratch<Range>(max_ranges(*mesh, *view));
    const CullResult result = cull(*mesh, *view, matrix_argument(), ranges);
    Reply()
        .array(ranges.first(result.count))
        .number(static_cast<double>(ranges.size()))
        .number(result.mirrored);
    return true;
  });
}

BACKCULL_WEB_EXPORT(cullMeshIndices)(const Mesh* mesh, std::size_t index_size)->bool {
  return attempt([&] {
    return index_size == 2 ? cull_mesh_indices<std::uint16_t>(*mesh)
                           : cull_mesh_indices<std::uint32_t>(*mesh);
  });
}

BACKCULL_WEB_EXPORT(beginScene)()->OpenScene* {
  return attempt([] { return new OpenScene; });
}

BACKCULL_WEB_EXPORT(place)(const AssetHandle* asset, const Mesh* mesh)->bool {
  return attempt([&] {
    placed_assets.push_back(*asset);
    placed.push_back({mesh, matrix_argument()});
    return true;
  });
}

/// Replies with the new instances' indices.
BACKCULL_WEB_EXPORT(addPlaced)(OpenScene* open)->bool {
  return attempt([&] {
    const auto indices = scratch<std::uint32_t>(placed.size());
    open->assets.resize(
        std::max(open->assets.size(), open->scene.instance_count() + placed.size()));
    const std::optional<Error> error = open->scene.add(placed, indices);
    if (error) require(false, error->code, error->message.c_str());
    for (std::size_t i = 0; i < indices.size(); ++i) open->assets[indices[i]] = placed_assets[i];
    Reply().array(indices);
    return true;
  });
}

BACKCULL_WEB_EXPORT(forgetPlaced)()->void {
  placed = std::vector<Placement>();
  placed_assets = std::vector<AssetHandle>();
}

BACKCULL_WEB_EXPORT(removeInstance)(OpenScene* open, std::size_t instance)->void {
  if (!open->scene.remove(instance)) open->assets[instance].reset();
}

BACKCULL_WEB_EXPORT(setHidden)(OpenScene* open, std::size_t instance, bool hidden)->void {
  open->scene.set_hidden(instance, hidden);
}

BACKCULL_WEB_EXPORT(isHidden)(const OpenScene* open, std::size_t instance)->bool {
  return open->scene.is_hidden(instance);
}

BACKCULL_WEB_EXPORT(closeScene)(OpenScene* open)->void {
  delete open;
}

BACKCULL_WEB_EXPORT(move)(OpenScene* open, std::size_t instance)->void {
  open->scene.move(instance, matrix_argument());
}

BACKCULL_WEB_EXPORT(refit)(OpenScene* open)->void {
  open->scene.refit();
}

BACKCULL_WEB_EXPORT(pvsState)(const OpenScene* open, std::size_t instance)->int {
  return static_cast<int>(open->scene.find_cell(*view, instance).state);
}

BACKCULL_WEB_EXPORT(cullScene)(const OpenScene* open)->bool {
  return attempt([&] {
    const Scene& scene = open->scene;
    const SceneResult result = cull_scene(scene);
    const auto items = scratch<Visible>(scene.instance_count()).first(result.instances.size());
    std::ranges::transform(result.instances, items.begin(), [](const VisibleInstance& item) {
      return Visible{item.instance, item.first_range, item.range_count, item.mirrored};
    });
    Reply().array(items).array(result.ranges).number(static_cast<double>(scene.max_ranges(*view)));
    return true;
  });
}

/// Unless `held`, JavaScript no longer has the last call's indices.
BACKCULL_WEB_EXPORT(cullSceneIndices)(OpenScene* open, std::size_t index_size, bool held)->bool {
  if (!held) open->fingerprint = 0;
  return attempt([&] {
    return index_size == 2 ? cull_scene_indices<std::uint16_t>(*open)
                           : cull_scene_indices<std::uint32_t>(*open);
  });
}

}  // namespace backcull::web
