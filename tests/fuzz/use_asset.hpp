// Everything that an engine might do with an asset, checking what holds even for a damaged one.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/cull.hpp>
#include <backcull/indices.hpp>
#include <backcull/pose.hpp>
#include <backcull/scene.hpp>

#include <algorithm>
#include <vector>

#include "fuzz/expect.hpp"

namespace backcull::test {

/// Looks down −z from (0.3, 0, distance), at models that lie within a few units of the origin.
inline ViewOptions looking_from(double distance, bool perspective) {
  ViewOptions options;
  Matrix4& clip = options.clip_from_world;
  clip(0, 3) = -0.3;
  clip(2, 2) = perspective ? -1 : -0.01;
  clip(2, 3) = perspective ? distance - 0.02 : 0;
  clip(3, 2) = perspective ? -1 : 0;
  clip(3, 3) = perspective ? distance : 1;
  return options;
}

/// Between them, these run every test.
inline std::vector<View> probing_views() {
  std::vector<View> views{View(looking_from(4, true))};
  ViewOptions masks = looking_from(1.2, true);
  masks.tests.masks = true;
  masks.join_gap = 3;
  views.emplace_back(masks);

  ViewOptions all = looking_from(3, false);
  all.tests = {true, true, true, true};
  all.cull_face = Face::front;
  all.min_pixels = 2;
  all.viewport = {64, 64};
  const Plane plane{1, 1, 0, 0.5};
  all.clip_planes = {&plane, 1};
  views.emplace_back(all);

  for (const double distance : {9.0, 0.5}) {
    ViewOptions seen = looking_from(distance, true);
    seen.tests.pvs = true;
    views.emplace_back(seen);
  }
  return views;
}

inline void check_ranges(std::span<const Range> ranges, const Mesh& mesh) {
  std::uint64_t end = 0;
  for (const Range& range : ranges) {
    expect(range.first_triangle >= end, "ranges ascend");
    end = std::uint64_t{range.first_triangle} + range.triangle_count;
    expect(end <= mesh.triangle_count, "ranges lie inside the index buffer");
  }
}

inline void use_mesh(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                     std::size_t file_size) {
  const std::size_t most = max_ranges(mesh, view.state().options.tests);
  expect(most <= file_size, "the buffer that a file asks for is bounded by its size");
  Counters counters;
  for (const std::size_t room : {most, std::size_t{1}}) {
    std::vector<Range> ranges(room);
    const CullResult result =
        cull(mesh, view, world_from_object, ranges, room == most ? nullptr : &counters);
    expect(result.count <= room && (room < most || !result.overflowed), "max_ranges() is enough");
    check_ranges(std::span(ranges).first(result.count), mesh);
  }
  std::vector<std::uint32_t> indices(mesh.indices.size());
  const IndexResult result = cull_indices(mesh, view, world_from_object, indices);
  if (result.status != IndexStatus::ok) return;
  expect(result.count <= indices.size(), "max_indices() is enough");
  indices.resize(result.count);
  for (const std::uint32_t index : indices)
    expect(index < mesh.vertex_count, "indices are in range");
}

inline void use_pose(const Mesh& mesh, const std::vector<View>& views, std::size_t file_size) {
  Result<Pose> pose = Pose::create(mesh);
  expect(static_cast<bool>(pose) != mesh.pose_data.empty(), "pose data is all that a pose needs");
  if (!pose) return;
  std::vector<Matrix4> joints(mesh.joint_count);
  for (std::size_t j = 0; j < joints.size(); j += 2) joints[j](0, 1) = 0.25;
  const PoseStatus status = pose->set(joints, std::vector(mesh.morph_weights.size(), 0.5F));
  expect(status == PoseStatus::ok || status == PoseStatus::not_finite, "the counts are right");
  for (const View& view : views) use_mesh(pose->mesh(), view, {}, file_size);
}

/// As a mesh shader does, which finds a run's corners from where it starts in its meshlet.
inline void use_runs(const Mesh& mesh) {
  for (std::size_t r = 0; r < mesh.meshlet_runs.size(); ++r) {
    const std::size_t i = r / Meshlet::max_runs;
    expect(i < mesh.meshlets.size() && i < mesh.gpu_clusters.size(), "a run has a meshlet");
    const auto& words = mesh.meshlet_runs[r].words;
    const std::uint32_t first = words[3] - mesh.gpu_clusters[i].words[3];
    expect(std::uint64_t{first} + (words[7] & 2047) <= mesh.meshlets[i].triangle_count,
           "a run lies inside its meshlet");
  }
}

inline void use_scene(const Asset& asset, const std::vector<View>& views) {
  const Result<Scene> scene = Scene::create(asset);
  if (!scene) return;
  for (const View& view : views) {
    std::vector<VisibleInstance> instances(scene->instance_count());
    std::vector<Range> ranges(scene->max_ranges(view.state().options.tests));
    const SceneResult result = scene->cull(view, {instances, ranges});
    for (const VisibleInstance& visible : result.instances) {
      expect(visible.instance < instances.size() &&
                 std::size_t{visible.first_range} + visible.range_count <= result.ranges.size(),
             "a visible instance and its ranges exist");
      check_ranges(result.ranges.subspan(visible.first_range, visible.range_count),
                   *scene->placement(visible.instance).mesh);
    }
  }
}

/// Throws std::logic_error if a promise is broken. Stray reads are for a sanitizer to see.
inline void use_asset(const Asset& asset) {
  static const std::vector<View> views = probing_views();
  for (const Instance& instance : asset.instances()) {
    expect(instance.mesh < asset.meshes().size(), "an instance has a mesh");
    for (const View& view : views) {
      use_mesh(asset.meshes()[instance.mesh], view, instance.world_from_object,
               asset.bytes().size());
    }
  }
  for (const Mesh& mesh : asset.meshes()) {
    const Result<std::vector<Cluster>> clusters = list_clusters(mesh);
    expect(clusters && clusters->size() == mesh.cluster_count, "every cluster is listed");
    for (const Cluster& cluster : *clusters) check_ranges({&cluster.range, 1}, mesh);
    use_runs(mesh);
    use_pose(mesh, views, asset.bytes().size());
  }
  use_scene(asset, views);
}

}  // namespace backcull::test
