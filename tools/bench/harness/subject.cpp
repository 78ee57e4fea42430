#include "harness/subject.hpp"

#include "failure.hpp"
#include "maths/glm_bridge.hpp"
#include "maths/random.hpp"
#include "mesh.hpp"

#include <backcull/import.hpp>
#include <backcull/scene.hpp>

#include <cstring>

namespace backcull::tools {
namespace {

std::vector<PeerView> views_of(std::span<const Camera> cameras) {
  std::vector<PeerView> views;
  views.reserve(cameras.size());
  for (const Camera& camera : cameras) views.push_back({clip_from_world(camera), camera.eye});
  return views;
}

}  // namespace

BakeOptions benchmark_options() {
  return {.sides = Sides::single_sided, .threads = 2};
}

Model load_model(const std::string& path) {
  return value_or_throw(import_model(path)).model;
}

std::vector<std::byte> bake_bytes(const Model& model, const BakeOptions& options) {
  return value_or_throw(bake_model(model, options));
}

BakedAsset bake_asset(const Model& model, const BakeOptions& options) {
  struct alignas(64) Line {
    std::array<std::byte, 64> bytes;
  };
  const std::vector<std::byte> bytes = bake_bytes(model, options);
  const auto lines = std::make_shared<std::vector<Line>>(bytes.size() / sizeof(Line) + 1);
  std::memcpy(lines->data(), bytes.data(), bytes.size());
  return {lines,
          value_or_throw(Asset::open_memory(std::as_bytes(std::span(*lines)).first(bytes.size())))};
}

std::vector<Camera> zoom_cameras(const Asset& asset, std::size_t count) {
  const std::size_t triangles = contents_of(asset).placed_triangles;
  Random random(3);
  std::vector<Camera> cameras = orbit_cameras(asset.box(), count, 4);
  for (Camera& camera : cameras) {
    std::size_t corner = random.below(3 * triangles);
    const Instance* instance = asset.instances().data();
    for (; corner >= asset.meshes()[instance->mesh].indices.size(); ++instance) {
      corner -= asset.meshes()[instance->mesh].indices.size();
    }
    const Mesh& mesh = asset.meshes()[instance->mesh];
    const glm::dvec4 vertex(glm::make_vec3(corner_of(mesh, corner)), 1);
    camera.target = from_glm(glm::dvec3(to_glm(instance->world_from_object) * vertex));
    camera.fov = 5;
  }
  return cameras;
}

Workload our_cull_workload(const Asset& asset, std::span<const Camera> cameras,
                           const Tests& tests) {
  const auto scene = std::make_shared<Scene>(value_or_throw(Scene::create(asset)));
  return [scene, tests, views = views_of(cameras),
          instances = std::vector<VisibleInstance>(scene->instance_count()),
          ranges = std::vector<Range>(scene->max_ranges())]() mutable {
    std::size_t draws = 0;
    for (const PeerView& camera : views) {
      const View view({.clip_from_world = camera.clip_from_world, .tests = tests});
      draws += scene->cull(view, {instances, ranges}).ranges.size();
    }
    return draws;
  };
}

Workload peer_cull_workload(const Peer& peer, const Asset& asset, std::span<const Camera> cameras,
                            bool vectorised) {
  const std::size_t instances = asset.instances().size();
  const auto cull = vectorised ? &Peer::cull_vectorised : &Peer::cull;
  return [&peer, cull, instances, views = views_of(cameras),
          ranges = std::vector<Range>(peer.max_ranges())]() mutable {
    std::size_t draws = 0;
    for (const PeerView& view : views) {
      for (std::size_t i = 0; i < instances; ++i) draws += (peer.*cull)(i, view, ranges.data());
    }
    return draws;
  };
}

Workload peer_bake_workload(const Peer& peer, std::span<const WeldedMesh> meshes) {
  return [&peer, meshes] {
    std::size_t meshlets = 0;
    for (const WeldedMesh& mesh : meshes) meshlets += time_peer_bake(mesh, peer.settings());
    return meshlets;
  };
}

}  // namespace backcull::tools
