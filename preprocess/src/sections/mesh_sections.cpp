#include "sections/mesh_sections.hpp"

#include "support/parallel.hpp"
#include "write_asset.hpp"

namespace backcull {

Mesh MeshSections::mesh() const {
  Mesh mesh = description;
  mesh.cluster_count = clusters.ordered.cluster_count();
  mesh.cull_data = clusters.cull_data;
  mesh.plain_order = clusters.plain_order;
  mesh.pose_data = pose_data;
  mesh.masks = masks;
  mesh.meshlets = meshlets.meshlets;
  mesh.meshlet_vertices = meshlets.vertices;
  mesh.meshlet_triangles = meshlets.triangles;
  mesh.gpu_clusters = records.clusters;
  mesh.meshlet_runs = records.runs;
  mesh.indices = geometry.indices;
  mesh.positions = geometry.positions;
  mesh.skin = {geometry.skin.influences, geometry.skin.joint_indices, geometry.skin.weights};
  return mesh;
}

std::vector<std::byte> write_sections(
    std::span<const MeshSections> sections, std::span<const ModelInstance> instances,
    std::span<const std::pair<std::string, std::string>> properties,
    std::span<const std::byte> visibility) {
  const Pvs pvs{.data = visibility};
  std::vector<Mesh> meshes(sections.size());
  std::vector<std::vector<Attribute>> attributes(sections.size());
  std::vector<std::vector<Joint>> joints(sections.size());
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const ModelMesh& geometry = sections[i].geometry;
    for (const auto& [semantic, set, components, values] : geometry.attributes) {
      attributes[i].push_back({semantic, set, components, values});
    }
    for (const auto& [name, joint_from_object] : geometry.skin.joints) {
      joints[i].push_back({name, joint_from_object});
    }
    meshes[i] = sections[i].mesh();
    meshes[i].pvs = &pvs;
    meshes[i].attributes = attributes[i];
    meshes[i].skin.joints = joints[i];
  }

  std::vector<Instance> placed;
  placed.reserve(instances.size());
  for (const auto& [name, mesh, world_from_object, motion] : instances) {
    placed.push_back({name, mesh, world_from_object});
  }
  std::vector<Property> facts;
  facts.reserve(properties.size());
  for (const auto& [key, value] : properties) facts.push_back({key, value});
  return file::write_asset(meshes, placed, facts, with_room<std::byte>);
}

}  // namespace backcull
