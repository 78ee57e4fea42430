#include "measure/tally.hpp"

#include "cache_order.hpp"
#include "maths/glm_bridge.hpp"
#include "measure/records.hpp"
#include "mesh.hpp"
#include "poses/posed_mesh.hpp"

#include <backcull/cull.hpp>

#include <meshoptimizer.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <numeric>

namespace backcull::tools {
namespace {

/// Each triangle's plane, positive in front, and NaN if it has no area. None without geometry.
/// `posed` vertices stand in for the mesh's own.
std::vector<glm::dvec4> face_planes(const Mesh& mesh, std::span<const Vector3> posed = {}) {
  std::vector<glm::dvec4> planes(mesh.indices.size() / 3);
  const auto corner = [&](std::size_t i) {
    return posed.empty() ? glm::dvec3(glm::make_vec3(corner_of(mesh, i)))
                         : to_glm(posed[mesh.indices[i]]);
  };
  for (std::size_t t = 0; t < planes.size(); ++t) {
    const glm::dvec3 a = corner(3 * t);
    glm::dvec3 normal = glm::cross(corner(3 * t + 1) - a, corner(3 * t + 2) - a);
    if (mesh.winding == Winding::cw) normal = -normal;
    planes[t] = {normal, normal == glm::dvec3(0) ? std::nan("") : -glm::dot(normal, a)};
  }
  return planes;
}

/// Element t of `counts` becomes the number of back faces before triangle t.
void count_back_faces(std::span<const glm::dvec4> planes, const glm::dvec4& eye,
                      std::vector<std::uint32_t>& counts) {
  counts.resize(planes.size() + 1);
  std::uint32_t count = 0;
  for (std::size_t t = 0; t < planes.size(); ++t) {
    counts[t + 1] = count += glm::dot(planes[t], eye) <= 0 ? 1 : 0;
  }
}

void add(VerticesShaded& sum, const VerticesShaded& more, std::uint64_t times = 1) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += more[i] * times;
}

VerticesShaded shade_in_cache_order(const Mesh& mesh) {
  std::vector<std::uint32_t> indices;
  indices.reserve(mesh.indices.size());
  for (const std::size_t t : cache_order(mesh.indices, mesh.vertex_count)) {
    for (std::size_t k = 0; k < 3; ++k) indices.push_back(mesh.indices[3 * t + k]);
  }
  std::vector<std::uint32_t> places(mesh.vertex_count);
  meshopt_optimizeVertexFetchRemap(places.data(), indices.data(), indices.size(), places.size());
  meshopt_remapIndexBuffer(indices.data(), indices.data(), indices.size(), places.data());
  return VertexReuse(mesh.vertex_count).draw(indices);
}

/// Vertex work is left out without `reuse`.
Tally tally_view(const Mesh& mesh, std::span<const std::uint32_t> backs_before,
                 std::span<const Range> ranges, VertexReuse* reuse) {
  Tally tally{.triangles = mesh.triangle_count, .draws = ranges.size()};
  tally.back_faces = tally.back_faces_rejected = backs_before.back();
  for (const auto [first, count] : ranges) {
    tally.triangles_kept += count;
    if (mesh.indices.empty()) continue;
    tally.back_faces_rejected -= backs_before[first + count] - backs_before[first];
    if (reuse == nullptr) continue;
    add(tally.shaded,
        reuse->draw(mesh.indices.subspan(3 * std::size_t{first}, 3 * std::size_t{count})));
  }
  return tally;
}

/// From `measured` instances to `all`.
Tally scaled(Tally tally, std::size_t measured, std::size_t all) {
  if (measured == all) return tally;
  const auto scale = [&](std::uint64_t& sum) {
    sum = sum / measured * all + sum % measured * all / measured;
  };
  for (std::uint64_t* sum : {&tally.triangles, &tally.triangles_kept, &tally.back_faces,
                             &tally.back_faces_rejected, &tally.draws}) {
    scale(*sum);
  }
  for (VerticesShaded* sums : {&tally.shaded, &tally.shaded_unculled, &tally.shaded_plain}) {
    std::ranges::for_each(*sums, scale);
  }
  return tally;
}

ByReuseModel ratios(const VerticesShaded& part, const VerticesShaded& whole) {
  ByReuseModel result;
  std::ranges::transform(part, whole, result.begin(), ratio);
  return result;
}

double mean_of(const ByReuseModel& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

struct Tallies {
  std::vector<Tally> by_mesh;
  std::vector<Tally> by_view;
};

/// A Culler that is also given the instance's mesh, in its pose if it has one.
using MeshCuller = std::function<std::vector<Range>(const Mesh&, const Instance&, const Camera&)>;
/// The poses that the cameras see a mesh in, by turns. None leaves it as it is.
using PosesOf = std::function<std::vector<PoseValues>(const Mesh&)>;

MeshCuller runtime_culler(const Tests& tests) {
  return [tests](const Mesh& mesh, const Instance& instance, const Camera& camera) {
    return cull_ranges(mesh, {.clip_from_world = clip_from_world(camera), .tests = tests},
                       instance.world_from_object);
  };
}

/// One Tallies for each culler. `measured` has some of each mesh's `instances`.
std::vector<Tallies> measure(std::span<const Mesh> meshes, std::span<const Instance> instances,
                             std::span<const Instance> measured, std::span<const Camera> cameras,
                             std::span<const MeshCuller> cullers, std::size_t vertex_work_views,
                             const PosesOf& poses_of) {
  std::vector<std::size_t> counts(meshes.size());
  for (const Instance& instance : instances) ++counts[instance.mesh];
  std::vector<std::vector<const Instance*>> placements(meshes.size());
  for (const Instance& instance : measured) placements[instance.mesh].push_back(&instance);

  vertex_work_views = std::min(vertex_work_views, cameras.size());
  std::vector<Tallies> all(cullers.size(),
                           {std::vector<Tally>(meshes.size(), Tally{.views = cameras.size()}),
                            std::vector<Tally>(cameras.size(), Tally{.views = 1})});
  std::mutex mutex;
  tbb::parallel_for(std::size_t{0}, meshes.size(), [&](std::size_t m) {
    const Mesh& mesh = meshes[m];
    const auto measure_shape = [&](const Mesh& culled, std::span<const glm::dvec4> planes,
                                   std::size_t first_camera, std::size_t step) {
      tbb::parallel_for(first_camera, cameras.size(), step, [&](std::size_t c) {
        std::vector<Tally> sums(cullers.size());
        std::vector<std::uint32_t> backs_before;
        const auto reuse =
            c < vertex_work_views ? std::make_unique<VertexReuse>(mesh.vertex_count) : nullptr;
        for (const Instance* instance : placements[m]) {
          const glm::dvec4 eye =
              glm::inverse(to_glm(instance->world_from_object)) * homogeneous_eye(cameras[c]);
          count_back_faces(planes, eye, backs_before);
          for (std::size_t i = 0; i < cullers.size(); ++i) {
            sums[i] += tally_view(mesh, backs_before, cullers[i](culled, *instance, cameras[c]),
                                  reuse.get());
          }
        }
        const std::scoped_lock lock(mutex);
        for (std::size_t i = 0; i < cullers.size(); ++i) {
          all[i].by_mesh[m] += sums[i];
          all[i].by_view[c] += scaled(sums[i], placements[m].size(), counts[m]);
        }
      });
    };
    const auto measure_cameras = [&] {
      if (placements[m].empty()) return;
      const std::vector<PoseValues> poses = poses_of(mesh);
      if (poses.empty()) measure_shape(mesh, face_planes(mesh), 0, 1);
      tbb::parallel_for(std::size_t{0}, std::min(poses.size(), cameras.size()), [&](std::size_t p) {
        const PosedMesh posed(mesh, poses[p]);
        measure_shape(posed.mesh(), face_planes(mesh, posed.vertices()), p, poses.size());
      });
    };
    VerticesShaded plain{};
    VerticesShaded unculled{};
    const auto measure_whole = [&] {
      if (vertex_work_views == 0) return;
      plain = shade_in_cache_order(mesh);
      unculled = VertexReuse(mesh.vertex_count).draw(mesh.indices);
    };
    tbb::parallel_invoke(measure_whole, measure_cameras);
    for (Tallies& tallies : all) {
      Tally& tally = tallies.by_mesh[m];
      add(tally.shaded_plain, plain, placements[m].size() * vertex_work_views);
      add(tally.shaded_unculled, unculled, placements[m].size() * vertex_work_views);
      tally = scaled(tally, placements[m].size(), counts[m]);
    }
  });
  return all;
}

std::vector<Tallies> measure(const Asset& asset, const Sample& sample,
                             std::span<const Camera> cameras, std::span<const Tests> stages,
                             bool vertex_work, std::size_t pose_count, bool and_runs = false) {
  std::vector<MeshCuller> cullers;
  for (const Tests& tests : stages) cullers.push_back(runtime_culler(tests));
  if (and_runs) {
    cullers.emplace_back([](const Mesh& mesh, const Instance& instance, const Camera& camera) {
      return cull_records(mesh, instance.world_from_object, camera, true);
    });
  }
  return measure(asset.meshes(), asset.instances(), sample.instances, cameras, cullers,
                 vertex_work ? sample.vertex_work_views : 0, [&](const Mesh& mesh) {
                   return has_pose_bounds(mesh) ? plausible_poses(mesh, pose_count)
                                                : std::vector<PoseValues>();
                 });
}

Tallies measure(const Asset& asset, std::span<const Camera> cameras, const MeasureOptions& options,
                std::size_t pose_count) {
  return measure(asset, sample_of(asset, options.sample), cameras, {&options.tests, 1},
                 options.vertex_work, pose_count)
      .front();
}

}  // namespace

std::vector<Range> cull_ranges(const Mesh& mesh, const ViewOptions& view,
                               const Matrix4& world_from_object) {
  const std::size_t room = max_ranges(mesh, view.tests);
  const auto ranges = std::make_unique_for_overwrite<Range[]>(room);
  const std::size_t count = cull(mesh, View(view), world_from_object, {ranges.get(), room}).count;
  return {ranges.get(), ranges.get() + count};
}

double Tally::share() const {
  return ratio(back_faces_rejected, back_faces);
}

double Tally::kept() const {
  return ratio(triangles_kept, triangles);
}

double Tally::draws_per_view() const {
  return ratio(draws, views);
}

ByReuseModel Tally::vertex_work_by_model() const {
  return ratios(shaded, shaded_plain);
}

double Tally::vertex_work() const {
  return mean_of(vertex_work_by_model());
}

double Tally::unculled() const {
  return mean_of(ratios(shaded_unculled, shaded_plain));
}

Tally& Tally::operator+=(const Tally& other) {
  views = std::max(views, other.views);
  triangles += other.triangles;
  triangles_kept += other.triangles_kept;
  back_faces += other.back_faces;
  back_faces_rejected += other.back_faces_rejected;
  draws += other.draws;
  add(shaded, other.shaded);
  add(shaded_unculled, other.shaded_unculled);
  add(shaded_plain, other.shaded_plain);
  return *this;
}

std::vector<Tally> measure_meshes(std::span<const Mesh> meshes, std::span<const Instance> instances,
                                  std::span<const Camera> cameras, const Culler& culler,
                                  bool vertex_work) {
  const MeshCuller adapted = [&](const Mesh&, const Instance& instance, const Camera& camera) {
    return culler(instance, camera);
  };
  return measure(meshes, instances, instances, cameras, {&adapted, 1},
                 vertex_work ? cameras.size() : 0,
                 [](const Mesh&) { return std::vector<PoseValues>(); })
      .front()
      .by_mesh;
}

Tally measure_pose(const Mesh& mesh, const PoseValues& pose, const Matrix4& world_from_object,
                   std::span<const Camera> cameras, const MeasureOptions& options) {
  const Instance instance{.world_from_object = world_from_object};
  const MeshCuller culler = runtime_culler(options.tests);
  return measure({&mesh, 1}, {&instance, 1}, {&instance, 1}, cameras, {&culler, 1},
                 options.vertex_work ? cameras.size() : 0,
                 [&](const Mesh&) { return std::vector{pose}; })
      .front()
      .by_mesh.front();
}

std::vector<Tally> measure_meshes(const Asset& asset, std::span<const Camera> cameras,
                                  const MeasureOptions& options) {
  return measure(asset, cameras, options, measured_poses).by_mesh;
}

std::vector<Tally> measure_views(const Asset& asset, std::span<const Camera> cameras,
                                 const MeasureOptions& options) {
  // Views that are to be compared must see the same pose.
  return measure(asset, cameras, options, 1).by_view;
}

std::vector<std::vector<Tally>> measure_stages(const Asset& asset, const Sample& sample,
                                               std::span<const Camera> cameras,
                                               std::span<const Tests> stages, bool vertex_work,
                                               bool and_runs) {
  std::vector<std::vector<Tally>> by_stage;
  for (Tallies& tallies :
       measure(asset, sample, cameras, stages, vertex_work, measured_poses, and_runs)) {
    by_stage.push_back(std::move(tallies.by_mesh));
  }
  return by_stage;
}

std::optional<PoseTally> tally_poses(const Asset& asset, std::span<const Tally> meshes) {
  PoseTally sums;
  for (std::size_t m = 0; m < meshes.size(); ++m) {
    if (has_pose_bounds(asset.meshes()[m])) sums.posed += meshes[m];
  }
  if (sums.posed.triangles == 0) return std::nullopt;
  const Tally all = total(meshes);
  sums.share_without =
      ratio(all.back_faces_rejected - sums.posed.back_faces_rejected, all.back_faces);
  return sums;
}

Tally total(std::span<const Tally> meshes) {
  Tally sum;
  for (const Tally& mesh : meshes) sum += mesh;
  return sum;
}

}  // namespace backcull::tools
