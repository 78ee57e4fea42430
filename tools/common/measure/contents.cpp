#include "measure/contents.hpp"

#include "poses/posed_mesh.hpp"

#include <algorithm>

namespace backcull::tools {

Contents contents_of(const Asset& asset) {
  Contents contents{.meshes = asset.meshes().size(),
                    .instances = asset.instances().size(),
                    .bytes = asset.bytes().size()};
  for (const Mesh& mesh : asset.meshes()) {
    contents.triangles += mesh.triangle_count;
    contents.clusters += mesh.cluster_count;
    contents.cluster_bytes += mesh.cull_data.size();
    if (mesh.double_sided) contents.double_sided_triangles += mesh.triangle_count;
    if (mesh.deforming) contents.deforming_triangles += mesh.triangle_count;
    if (has_pose_bounds(mesh)) contents.posed_triangles += mesh.triangle_count;
    if (mesh.kept_order) contents.kept_order_triangles += mesh.triangle_count;
    if (!mesh.plain_order) continue;
    ++contents.plain_order_meshes;
    contents.plain_order_triangles += mesh.triangle_count;
  }
  for (const Instance& instance : asset.instances()) {
    contents.placed_triangles += asset.meshes()[instance.mesh].triangle_count;
  }
  return contents;
}

bool has_geometry(const Asset& asset) {
  return std::ranges::none_of(asset.meshes(),
                              [](const Mesh& mesh) { return mesh.indices.empty(); });
}

bool has_masks(const Asset& asset) {
  return std::ranges::any_of(asset.meshes(), [](const Mesh& mesh) { return mesh.mask_grid > 0; });
}

std::string_view setting(const Asset& asset, std::string_view key) {
  for (const Property& property : asset.properties()) {
    if (property.key == key) return property.value;
  }
  return {};
}

}  // namespace backcull::tools
