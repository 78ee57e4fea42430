// A baked glTF file as an asset for the tools.
#include <algorithm>
#include <deque>
#include <numeric>

#include "match_cull_data.hpp"
#include "naming_file.hpp"
#include "place_rigs.hpp"
#include "readers.hpp"
#include "steps.hpp"
#include "write_asset.hpp"

namespace backcull {
namespace exporting {
namespace {

Asset open_cull_data(GltfFile& file) {
  const Json extension = file["extensions"][extension_name];
  if (!extension) {
    fail("not a .bcull file, nor a baked glTF file: it has no ", extension_name,
         ". Bake it with 'backcull bake MODEL -o baked.glb', after tools such as gltfpack, which "
         "drop the extension");
  }
  Result<Asset> asset =
      Asset::open_memory(std::as_bytes(std::span(file.view(extension["bufferView"]))));
  if (!asset) {
    throw Failure(asset.error().code,
                  concat("the cull data of ", extension_name, " cannot be used (",
                         asset.error().message, "): bake the file again"));
  }
  return *std::move(asset);
}

/// Makes meshes that have both cull data and geometry, and holds what they need beside those.
class MeshMaker {
 public:
  /// The vertices in use keep the order that they have in the file.
  Mesh with_geometry(ModelMesh& source, const Mesh* baked) {
    Mesh mesh = baked != nullptr ? *baked : drawn_whole(source);
    const std::vector<std::uint32_t> numbers = stored_numbers(source);
    std::vector<std::uint32_t> order(numbers.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t vertex) { return numbers[vertex]; });
    std::vector<std::uint32_t> places(order.size());
    for (std::uint32_t i = 0; i < order.size(); ++i) places[order[i]] = i;
    source.positions = importing::gather(source.positions, 3, order);
    source.indices = importing::gather(places, 1, source.indices);
    if (!mesh.meshlets.empty())
      renumber_meshlets(mesh, importing::gather(numbers, 1, order), source.indices);

    mesh.name = source.name;
    mesh.material = source.material;
    mesh.vertex_count = static_cast<std::uint32_t>(order.size());
    mesh.positions = source.positions;
    mesh.indices = source.indices;
    mesh.attributes = {};
    mesh.skin = {};
    if (!mesh.pose_data.empty()) add_deformation(source, order, mesh);
    return mesh;
  }

 private:
  /// Cull data that keeps every triangle.
  Mesh drawn_whole(ModelMesh mesh) {
    mesh.deforming = true;
    mesh.attributes.clear();
    mesh.skin = {};
    mesh.morph_weights.clear();
    const auto& bytes = made_.emplace_back(value_or_throw(
        bake_model({.meshes = {std::move(mesh)}},
                   {.mask_grid = 0, .geometry = false, .keep_order = KeepOrder::all})));
    Mesh whole = value_or_throw(Asset::open_memory(bytes)).meshes().front();
    whole.kept_order = false;
    return whole;
  }

  void add_deformation(ModelMesh& source, std::span<const std::uint32_t> order, Mesh& mesh) {
    std::vector<Attribute>& targets = targets_.emplace_back();
    for (auto& [semantic, set, components, values] : source.attributes) {
      if (semantic != Semantic::morph_position) continue;
      values = importing::gather(values, components, order);
      targets.push_back({semantic, set, components, values});
    }
    mesh.attributes = targets;

    ModelSkin& skin = source.skin;
    skin.joint_indices = importing::gather(skin.joint_indices, skin.influences, order);
    skin.weights = importing::gather(skin.weights, skin.influences, order);
    std::vector<Joint>& joints = joints_.emplace_back();
    for (const ModelJoint& joint : std::span(skin.joints).first(mesh.joint_count)) {
      joints.push_back({joint.name, joint.joint_from_object});
    }
    mesh.skin = {skin.influences, skin.joint_indices, skin.weights, joints};
  }

  /// Each triangle then starts at the corner that its meshlet has, which compression may change.
  void renumber_meshlets(Mesh& mesh, std::span<const std::uint32_t> sorted_numbers,
                         std::vector<std::uint32_t>& indices) {
    std::vector<std::uint32_t>& vertices = meshlet_vertices_.emplace_back();
    for (const std::uint32_t number : mesh.meshlet_vertices) {
      const auto place = std::lower_bound(sorted_numbers.begin(), sorted_numbers.end() - 1, number);
      vertices.push_back(static_cast<std::uint32_t>(place - sorted_numbers.begin()));
    }
    mesh.meshlet_vertices = vertices;
    indices.clear();
    for (const Meshlet& meshlet : mesh.meshlets) {
      for (const std::uint8_t local : mesh.meshlet_triangles.subspan(
               meshlet.triangle_offset, 3 * std::size_t{meshlet.triangle_count})) {
        indices.push_back(vertices[meshlet.vertex_offset + local]);
      }
    }
  }

  std::deque<std::vector<std::byte>> made_;
  std::deque<std::vector<Attribute>> targets_;
  std::deque<std::vector<Joint>> joints_;
  std::deque<std::vector<std::uint32_t>> meshlet_vertices_;
};

}  // namespace

detail::OpenedGltf open_primitives(SourceFile& source) {
  const Asset cull_data = open_cull_data(source.file());
  MatchedModel matched = match_cull_data(source.file(), cull_data);
  MeshMaker maker;
  std::vector<Mesh> meshes;
  for (std::size_t i = 0; i < matched.meshes.size(); ++i) {
    meshes.push_back(maker.with_geometry(matched.stored.model.meshes[i], matched.meshes[i]));
  }
  std::vector<Instance> instances;
  for (const ModelInstance& instance : matched.stored.model.instances) {
    instances.push_back({instance.name, instance.mesh, instance.world_from_object});
  }
  RigPlacer rigs(source.file());
  rigs.place(matched.stored, meshes, instances);
  const Pvs pvs{.data = matched.pvs};
  meshes.front().pvs = &pvs;
  return {.asset = file::write_asset(meshes, instances, cull_data.properties()),
          .file_bytes = source.read_buffers(),
          .warnings = std::move(matched.warnings),
          .stale = matched.stale};
}

}  // namespace exporting

Result<detail::OpenedGltf> detail::open_gltf(std::string_view path) noexcept {
  using namespace exporting;
  return importing::naming_file<OpenedGltf>(path, [&] {
    ImportContext context(importing::unpacked_path(path));
    SourceFile source(read_gltf_bytes(path, context), context);
    return open_primitives(source);
  });
}

}  // namespace backcull
