#include <backcull/bake.hpp>

#include "formats/src/affine.hpp"
#include "formats/src/writer/write_asset.hpp"
#include "preprocess/src/check_input.hpp"
#include "preprocess/src/mesh_sections.hpp"
#include "preprocess/src/parallel.hpp"
#include "preprocess/src/vertex_fetch.hpp"

#include <memory>

namespace backcull {
namespace {

/// The box of every placed mesh. With nothing placed, the meshes lie in the world as they are.
Box scene_box(std::span<const Box> boxes, std::span<const Instance> instances) {
  Box scene = empty_box;
  for (const Instance& instance : instances) {
    scene = merge(scene, transform_box(instance.world_from_object, boxes[instance.mesh]));
  }
  if (instances.empty()) {
    for (const Box& box : boxes) scene = merge(scene, box);
  }
  return scene;
}

std::vector<std::unique_ptr<MeshSections>> bake_meshes(const Model& model,
                                                       std::span<const Instance> instances,
                                                       const BakeOptions& options,
                                                       bool keep_vertices, Progress& progress) {
  const ClusterSettings settings = resolve_settings(options);
  const std::size_t count = model.meshes.size();
  std::vector<Box> boxes(count);
  for_each_index(count, 1, [&](std::size_t i) {
    boxes[i] = box_of(model.meshes[i].positions, model.meshes[i].indices);
  });
  std::vector<std::vector<Matrix4>> placements(count);
  for (const Instance& each : instances) placements[each.mesh].push_back(each.world_from_object);
  const Box scene = scene_box(boxes, instances);
  const WorldEyes world_eyes = sample_region(options, scene);

  std::vector<std::unique_ptr<MeshSections>> baked(count);
  for_each_index(count, 1, [&](std::size_t i) {
    const ModelMesh& source = model.meshes[i];
    const Mesh mesh{.name = source.name,
                    .material = source.material,
                    .triangle_count = static_cast<std::uint32_t>(source.indices.size() / 3),
                    .box = boxes[i],
                    .winding = options.winding,
                    .double_sided = options.sides == Sides::automatic
                                        ? source.double_sided
                                        : options.sides == Sides::double_sided,
                    .deforming = source.deforming && !options.rest_pose};
    Surface surface = make_surface(source.positions, source.indices, mesh.box, mesh.winding,
                                   !mesh.double_sided && !mesh.deforming);
    const MeshEyes eyes = eyes_for_mesh(world_eyes, scene, surface.space, placements[i]);
    baked[i] = std::make_unique<MeshSections>(
        mesh, bake_clusters(std::move(surface), eyes, settings, progress));

    auto indices = reorder_triangles(source.indices, baked[i]->triangle_order());
    if (keep_vertices) {
      baked[i]->add_optional(source.positions, indices, settings, options.mask_grid);
    } else {
      ModelMesh geometry = reorder_vertices(source, std::move(indices));
      baked[i]->add_optional(geometry.positions, geometry.indices, settings, options.mask_grid);
      baked[i]->add_geometry(std::move(geometry));
    }
    progress.advance(mesh.triangle_count, 0.08);
  });
  return baked;
}

/// `triangle_order` receives that of the first mesh.
std::vector<std::byte> bake(const Model& model, const BakeOptions& options, bool with_geometry,
                            std::vector<std::uint32_t>* triangle_order) {
  const auto settings = describe_settings(options);
  std::vector<Property> properties;
  properties.reserve(settings.size());
  for (const auto& [key, value] : settings) properties.push_back({key, value});
  std::vector<Instance> instances;
  instances.reserve(model.instances.size());
  for (const auto& [name, mesh, world_from_object] : model.instances) {
    instances.push_back({name, mesh, world_from_object});
  }

  std::size_t triangles = 0;
  for (const ModelMesh& mesh : model.meshes) triangles += mesh.indices.size() / 3;
  Progress progress(options.progress, triangles);
  progress.advance(0, 0);
  std::vector<std::unique_ptr<MeshSections>> baked;
  with_threads(options.threads,
               [&] { baked = bake_meshes(model, instances, options, !with_geometry, progress); });

  std::vector<Mesh> meshes;
  meshes.reserve(baked.size());
  for (const auto& sections : baked) meshes.push_back(sections->mesh());
  std::vector<std::byte> bytes = file::write_asset(meshes, instances, properties);
  if (triangle_order != nullptr) *triangle_order = baked.front()->triangle_order();
  progress.finish();
  return bytes;
}

Model model_of(const MeshArrays& arrays) {
  constexpr ErrorCode wrong = ErrorCode::invalid_argument;
  constexpr std::size_t position_size = 3 * sizeof(float);
  require(arrays.positions != nullptr, wrong, "there are no positions");
  require(arrays.position_stride >= position_size, wrong, "the stride is less than three floats");
  require(arrays.vertex_count <= 0xFFFFFFFF, wrong, "there are too many vertices");
  require(arrays.indices16.empty() || arrays.indices32.empty(), wrong,
          "both 16-bit and 32-bit indices are set");
  Model model{.meshes = {ModelMesh()}, .instances = {ModelInstance()}};
  ModelMesh& mesh = model.meshes.front();
  mesh.positions.resize(3 * arrays.vertex_count);
  const auto* first = reinterpret_cast<const std::byte*>(arrays.positions);
  for (std::size_t v = 0; v < arrays.vertex_count; ++v) {
    std::memcpy(&mesh.positions[3 * v], first + v * arrays.position_stride, position_size);
  }
  mesh.indices.assign(arrays.indices32.begin(), arrays.indices32.end());
  mesh.indices.insert(mesh.indices.end(), arrays.indices16.begin(), arrays.indices16.end());
  check_triangles(mesh.positions, mesh.indices);
  return model;
}

}  // namespace

Result<BakedMesh> bake_mesh(const MeshArrays& mesh, const BakeOptions& options) noexcept {
  return guarded<Result<BakedMesh>>([&] {
    BakedMesh baked;
    baked.bytes = bake(model_of(mesh), options, false, &baked.triangle_order);
    return baked;
  });
}

Result<std::vector<std::byte>> bake_model(const Model& model, const BakeOptions& options) noexcept {
  return guarded<Result<std::vector<std::byte>>>([&] {
    check_model(model);
    return bake(model, options, options.geometry, nullptr);
  });
}

}  // namespace backcull
