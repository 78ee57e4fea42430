#include "renderer/scene_drawer.hpp"

#include <stdexcept>

namespace backcull::example {
namespace {

Scene make_scene(std::span<const Mesh> meshes, std::span<const Instance> instances) {
  std::vector<Placement> placements;
  placements.reserve(instances.size());
  for (const Instance& instance : instances) {
    placements.push_back({&meshes[instance.mesh], instance.world_from_object});
  }
  Result<Scene> scene = Scene::create(placements);
  if (!scene) throw std::runtime_error(scene.error().message);
  return *std::move(scene);
}

}  // namespace

SceneDrawer::SceneDrawer(std::span<const Mesh> meshes, std::span<const Instance> instances)
    : meshes_(meshes),
      instances_(instances),
      scene_(make_scene(meshes, instances)),
      renderer_(meshes, instances),
      visible_instances_(instances.size()),
      visible_ranges_(instances.size() + 1024) {}

// A large scene's max_ranges() is far more than any one view needs, so the buffer grows on demand.
SceneResult SceneDrawer::cull(const View& view, Counters* counters) {
  while (true) {
    if (counters != nullptr) *counters = {};
    const SceneResult visible = scene_.cull(view, {visible_instances_, visible_ranges_, counters});
    if (!visible.overflowed && !visible.incomplete) return visible;
    visible_ranges_.resize(2 * visible_ranges_.size());
  }
}

FrameStats SceneDrawer::draw(const Target& target, const Frame& frame) {
  if (frame.path == Path::gpu) return draw_from_gpu(target, frame);
  FrameStats stats;
  Counters* counters = frame.count ? &stats.counters : nullptr;
  if (!frame.occlusion) {
    begin(target, frame);
    submit(cull(View(frame.view), counters), frame.path, stats);
    return stats;
  }

  // The first pass draws what the last frame found visible. Its depths are this frame's own, so
  // whatever they hide is truly hidden, however the camera has moved: nothing pops.
  renderer_.begin(target, frame.view, frame.look);
  submit(last_visible_.result(), frame.path, stats);
  ViewOptions view = frame.view;
  view.occluders = &build_pyramid(target, view);
  const SceneResult visible = cull(View(view), counters);

  // The second pass adds what has come into sight.
  if (frame.observer) {
    stats.triangles = stats.draws = 0;
    begin(target, frame);
    submit(visible, frame.path, stats);
  } else {
    newly_visible_.assign_difference(visible, last_visible_);
    submit(newly_visible_.result(), frame.path, stats);
  }
  last_visible_.assign(visible);
  return stats;
}

FrameStats SceneDrawer::draw_from_gpu(const Target& target, const Frame& frame) {
  if (!gpu_culler_) gpu_culler_.emplace(meshes_, instances_, renderer_.offsets());
  begin(target, frame);
  for (const IndirectBatch& batch : gpu_culler_->cull(View(frame.view), &scene_))
    renderer_.draw(batch);
  FrameStats stats;
  if (!frame.count) return stats;
  for (const DrawCommand& command : gpu_culler_->read_commands()) {
    stats.triangles += command.index_count / 3;
    ++stats.draws;
  }
  return stats;
}

void SceneDrawer::begin(const Target& target, const Frame& frame) {
  ViewOptions camera = frame.view;
  Look look = frame.look;
  if (frame.observer) {
    camera.clip_from_world = *frame.observer;
    look.both_sides = true;
  }
  renderer_.begin(target, camera, look);
}

const DepthPyramid& SceneDrawer::build_pyramid(const Target& target, const ViewOptions& camera) {
  const std::vector<float> depths = target.depths();
  const auto error = pyramid_.build({.depths = depths,
                                     .width = static_cast<std::uint32_t>(target.width()),
                                     .height = static_cast<std::uint32_t>(target.height()),
                                     .reversed_z = camera.reversed_z});
  if (error) throw std::runtime_error(error->message);
  return pyramid_;
}

void SceneDrawer::submit(const SceneResult& visible, Path path, FrameStats& stats) {
  if (path == Path::ranges) {
    renderer_.draw(visible);
  } else if (path == Path::compacted) {
    uploaded_ = renderer_.draw_compacted(scene_, visible, uploaded_);
  } else {
    renderer_.draw_indirect(visible);
  }
  stats.triangles += triangles_in(visible);
  stats.draws += path == Path::compacted ? visible.instances.size() : visible.ranges.size();
}

}  // namespace backcull::example
