// A file's directory: its meshes, instances, properties and sections. One description of the
// fields serves both the writer and the reader.
#pragma once

#include <backcull/types.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace backcull::file {

constexpr std::uint32_t make_tag(const char (&name)[5]) {
  return std::uint32_t(name[0]) | std::uint32_t(name[1]) << 8 | std::uint32_t(name[2]) << 16 |
         std::uint32_t(name[3]) << 24;
}

enum class Tag : std::uint32_t {
  cull_data = make_tag("CULL"),
  indices = make_tag("INDX"),
  positions = make_tag("POSN"),
  attribute = make_tag("ATTR"),      // Parameters: semantic, set, components.
  joint_indices = make_tag("JOIN"),  // Parameter: influences.
  weights = make_tag("WGHT"),
  masks = make_tag("MASK"),  // Parameter: grid.
  meshlets = make_tag("MLET"),
  meshlet_vertices = make_tag("MVTX"),
  meshlet_triangles = make_tag("MTRI"),
  gpu_clusters = make_tag("GPUC"),
  meshlet_runs = make_tag("MRUN"),
  tolerance = make_tag("TOLR"),
  order = make_tag("ORDR"),
  checksum = make_tag("TSUM"),
  pose_data = make_tag("POSE"),
  pvs = make_tag("PVIS"),  // For the whole asset, though it is filed under mesh 0.
};

/// What an `order` section holds. A mesh without one is ordered for culling.
inline constexpr std::uint32_t plain_order = 1;
inline constexpr std::uint32_t kept_order = 2;

struct SectionEntry {
  /// A reader that does not know the tag must refuse the file.
  static constexpr std::uint32_t required = 1;

  Tag tag{};
  std::uint32_t flags = 0;
  std::uint32_t mesh = 0;
  std::array<std::uint32_t, 3> parameters{};
  std::uint64_t offset = 0;
  std::uint64_t size = 0;

  void fields(auto&& visit) { visit(tag, flags, mesh, parameters, offset, size); }
};

struct JointEntry {
  std::string name;
  Matrix4 joint_from_object;

  void fields(auto&& visit) { visit(name, joint_from_object.elements); }
};

struct MeshEntry {
  static constexpr std::uint32_t clockwise = 1;
  static constexpr std::uint32_t double_sided = 2;
  static constexpr std::uint32_t deforming = 4;

  std::string name;
  std::string material;
  std::uint32_t triangle_count = 0;
  std::uint32_t vertex_count = 0;
  std::uint32_t cluster_count = 0;
  std::uint32_t flags = 0;
  Box box;
  std::vector<JointEntry> joints;

  void fields(auto&& visit) {
    visit(name, material, triangle_count, vertex_count, cluster_count, flags, box.low, box.high,
          joints);
  }
};

struct InstanceEntry {
  std::string name;
  std::uint32_t mesh = 0;
  Matrix4 world_from_object;

  void fields(auto&& visit) { visit(name, mesh, world_from_object.elements); }
};

struct PropertyEntry {
  std::string key;
  std::string value;

  void fields(auto&& visit) { visit(key, value); }
};

struct Directory {
  std::vector<MeshEntry> meshes;
  std::vector<InstanceEntry> instances;
  std::vector<PropertyEntry> properties;
  std::vector<SectionEntry> sections;  ///< In file order.

  void fields(auto&& visit) { visit(meshes, instances, properties, sections); }
};

}  // namespace backcull::file
