#include "write_asset.hpp"

#include "layout/cull_layout.hpp"
#include "layout/file_header.hpp"
#include "maths/whole_numbers.hpp"
#include "write_directory.hpp"

#include <algorithm>

namespace backcull::file {
namespace {

/// Gives sections their places in the file, and remembers their contents until they are copied.
class SectionList {
 public:
  template <class T>
  void add(std::uint32_t mesh, Tag tag, std::span<const T> values,
           std::array<std::uint32_t, 3> parameters = {}) {
    if (values.empty()) return;
    const std::uint32_t flags = tag == Tag::cull_data ? SectionEntry::required : 0;
    entries_.push_back({tag, flags, mesh, parameters, end_, values.size_bytes()});
    contents_.push_back(std::as_bytes(values));
    end_ += round_up(values.size_bytes(), section_alignment);
  }

  const std::vector<SectionEntry>& entries() const { return entries_; }
  std::size_t end() const { return end_; }

  void append_to(std::vector<std::byte>& file) const {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      file.resize(static_cast<std::size_t>(entries_[i].offset));
      file.insert(file.end(), contents_[i].begin(), contents_[i].end());
    }
    file.resize(end_);
  }

 private:
  std::vector<SectionEntry> entries_;
  std::vector<std::span<const std::byte>> contents_;
  std::size_t end_ = sizeof(Header);
};

SectionList list_sections(std::span<const Mesh> meshes) {
  SectionList list;
  // All cull data comes first, so that culling touches few pages.
  for (std::uint32_t i = 0; i < meshes.size(); ++i)
    list.add(i, Tag::cull_data, meshes[i].cull_data);
  if (!meshes.empty() && meshes.front().pvs != nullptr)
    list.add(0, Tag::pvs, meshes.front().pvs->data);
  for (std::uint32_t i = 0; i < meshes.size(); ++i) {
    const Mesh& mesh = meshes[i];
    list.add(i, Tag::pose_data, mesh.pose_data);
    list.add(i, Tag::masks, mesh.masks, {mesh.mask_grid});
    list.add(i, Tag::indices, mesh.indices);
    list.add(i, Tag::positions, mesh.positions);
    for (const Attribute& attribute : mesh.attributes) {
      list.add(
          i, Tag::attribute, attribute.values,
          {static_cast<std::uint32_t>(attribute.semantic), attribute.set, attribute.components});
    }
    list.add(i, Tag::joint_indices, mesh.skin.joint_indices, {mesh.skin.influences});
    list.add(i, Tag::weights, mesh.skin.weights);
    list.add(i, Tag::meshlets, mesh.meshlets);
    list.add(i, Tag::meshlet_vertices, mesh.meshlet_vertices);
    list.add(i, Tag::meshlet_triangles, mesh.meshlet_triangles);
    list.add(i, Tag::gpu_clusters, mesh.gpu_clusters);
    list.add(i, Tag::meshlet_runs, mesh.meshlet_runs);
    if (mesh.position_tolerance > 0) {
      list.add(i, Tag::tolerance, std::span(&mesh.position_tolerance, 1));
    }
    if (mesh.plain_order) list.add(i, Tag::order, std::span(&plain_order, 1));
    if (mesh.kept_order) list.add(i, Tag::order, std::span(&kept_order, 1));
    if (mesh.checksum != 0) list.add(i, Tag::checksum, std::span(&mesh.checksum, 1));
  }
  return list;
}

MeshEntry entry_for(const Mesh& mesh) {
  MeshEntry entry{.name = std::string(mesh.name),
                  .material = std::string(mesh.material),
                  .triangle_count = mesh.triangle_count,
                  .vertex_count = mesh.vertex_count,
                  .cluster_count = mesh.cluster_count,
                  .flags = (mesh.winding == Winding::cw ? MeshEntry::clockwise : 0) |
                           (mesh.double_sided ? MeshEntry::double_sided : 0) |
                           (mesh.deforming ? MeshEntry::deforming : 0),
                  .box = mesh.box};
  for (const Joint& joint : mesh.skin.joints) {
    entry.joints.push_back({std::string(joint.name), joint.joint_from_object});
  }
  return entry;
}

}  // namespace

std::vector<std::byte> write_asset(std::span<const Mesh> meshes,
                                   std::span<const Instance> instances,
                                   std::span<const Property> properties, Allocate allocate) {
  const SectionList sections = list_sections(meshes);
  Directory directory{.sections = sections.entries()};
  for (const Mesh& mesh : meshes) directory.meshes.push_back(entry_for(mesh));
  for (const auto& [name, mesh, world_from_object] : instances) {
    directory.instances.push_back({std::string(name), mesh, world_from_object});
  }
  for (const auto& [key, value] : properties) {
    directory.properties.push_back({std::string(key), std::string(value)});
  }
  const std::string directory_bytes = write_directory(directory);

  const std::size_t size = sections.end() + std::max(directory_bytes.size(), layout::overread);
  std::vector<std::byte> file = allocate != nullptr ? allocate(size) : std::vector<std::byte>();
  file.reserve(size);
  sections.append_to(file);
  file.resize(size);
  std::memcpy(&file[sections.end()], directory_bytes.data(), directory_bytes.size());
  const Header header{.magic = magic,
                      .version = version,
                      .directory_offset = sections.end(),
                      .directory_size = directory_bytes.size()};
  std::memcpy(file.data(), &header, sizeof header);
  seal(file);
  return file;
}

}  // namespace backcull::file
