// Sizes are worked out in 64 bits, where counts from a file cannot overflow them.
#include "reader/validate.hpp"

#include "layout/cull_layout.hpp"
#include "layout/gpu_layout.hpp"
#include "maths/affine.hpp"
#include "maths/whole_numbers.hpp"

#include <algorithm>
#include <functional>

namespace backcull {
namespace {

template <class T>
bool all_below(std::span<const T> values, std::size_t limit) {
  T largest = 0;
  for (const T value : values) largest = std::max(largest, value);
  return values.empty() || largest < limit;
}

template <class T>
bool strictly_rising(const T* values, std::size_t count) {
  return std::adjacent_find(values, values + count, std::greater_equal<T>()) == values + count;
}

/// Each node must start after the one before it in depth-first order ends, which rules out cycles
/// and shared subtrees.
class HierarchyCheck {
 public:
  explicit HierarchyCheck(std::span<const std::byte> data) : data_(data) {}

  /// Of the nodes checked so far.
  std::size_t cluster_count() const { return cluster_count_; }

  [[nodiscard]] Damage check_node(std::uint64_t offset, Range range, std::uint32_t depth) {
    BACKCULL_CHECK(depth <= layout::max_depth, "the hierarchy is too deep");
    BACKCULL_CHECK(offset >= end_ && offset + sizeof(layout::NodeHeader) <= data_.size(),
                   "a node is out of place");
    const layout::Node node(&data_[static_cast<std::size_t>(offset)]);
    const layout::NodeHeader& header = node.header();
    BACKCULL_CHECK(header.child_count >= 1 && header.child_count <= layout::node_width,
                   "a node has a wrong number of children");
    end_ = offset + header.tail_offset + layout::tail_size(header);
    BACKCULL_CHECK(header.tail_offset >= layout::head_size(header.child_count) &&
                       header.tail_offset % sizeof(std::uint32_t) == 0 && end_ <= data_.size(),
                   "a node runs past its section");
    BACKCULL_CHECK(node.range() == range, "a node's triangles differ from its parent's");
    BACKCULL_CHECK(
        all_finite(std::span(node.child_field(0), layout::child::field_count * header.child_count)),
        "a bound is not finite");
    return node.is_group() ? check_group(node) : check_children(node, offset, depth);
  }

 private:
  Damage check_group(layout::Node group) {
    const layout::NodeHeader& header = group.header();
    const std::uint32_t count = header.cluster_count;
    BACKCULL_CHECK(divide_up(count, layout::block_width) == header.child_count &&
                       header.cluster_stride >= count &&
                       header.triangle_count <= layout::max_group_triangles,
                   "a group has wrong counts");
    const std::uint16_t* starts = group.cluster_starts();
    BACKCULL_CHECK(starts[0] == 0 && strictly_rising(starts, count) &&
                       starts[count - 1] < header.triangle_count,
                   "a group's clusters do not tile its triangles");
    cluster_count_ += count;
    return nullptr;
  }

  Damage check_children(layout::Node node, std::uint64_t offset, std::uint32_t depth) {
    const std::uint32_t count = node.child_count();
    const std::uint32_t* starts = node.child_starts();
    BACKCULL_CHECK(starts[0] == node.range().first_triangle && strictly_rising(starts, count + 1) &&
                       starts[count] - starts[0] == node.range().triangle_count,
                   "a node's children do not tile its triangles");
    for (std::uint32_t i = 0; i < count; ++i) {
      BACKCULL_STEP(
          check_node(offset + std::uint64_t{node.child_offsets()[i]} * layout::node_alignment,
                     node.child_range(i), depth + 1));
    }
    return nullptr;
  }

  std::span<const std::byte> data_;
  std::uint64_t end_ = 0;
  std::size_t cluster_count_ = 0;
};

Damage validate_cull_data(const Mesh& mesh) {
  BACKCULL_CHECK(mesh.cull_data.size() >= sizeof(layout::CullHeader), "a mesh has no cull data");
  const layout::CullHeader& header = layout::cull_header(mesh);
  BACKCULL_CHECK(all_finite(header.centre) && is_finite(header.scale) && header.scale > 0,
                 "a mesh's scale is wrong");
  BACKCULL_CHECK(all_finite(mesh.box.low) && all_finite(mesh.box.high),
                 "a mesh's box is not finite");
  BACKCULL_CHECK(mesh.position_tolerance >= 0 && is_finite(mesh.position_tolerance),
                 "a mesh's position tolerance is wrong");
  HierarchyCheck hierarchy(mesh.cull_data);
  BACKCULL_STEP(hierarchy.check_node(sizeof header, {0, mesh.triangle_count}, 1));
  BACKCULL_CHECK(hierarchy.cluster_count() == mesh.cluster_count,
                 "a mesh's cluster count is wrong");
  return nullptr;
}

Damage validate_geometry(const Mesh& mesh) {
  const std::uint64_t vertices = mesh.vertex_count;
  const bool has_geometry = !mesh.indices.empty();
  BACKCULL_CHECK(
      mesh.indices.size() == (has_geometry ? 3 * std::uint64_t{mesh.triangle_count} : 0) &&
          mesh.positions.size() == (has_geometry ? 3 * vertices : 0),
      "a mesh's geometry has the wrong size");
  BACKCULL_CHECK(all_below(mesh.indices, mesh.vertex_count), "an index is out of range");
  BACKCULL_CHECK(all_finite(mesh.positions), "a position is not finite");
  for (const Attribute& attribute : mesh.attributes) {
    BACKCULL_CHECK(attribute.components >= 1 && attribute.components <= 4 &&
                       attribute.values.size() == attribute.components * vertices,
                   "an attribute has the wrong size");
  }
  const Skin& skin = mesh.skin;
  BACKCULL_CHECK(skin.joint_indices.size() == skin.influences * vertices &&
                     skin.weights.size() == skin.joint_indices.size(),
                 "a skin has the wrong size");
  BACKCULL_CHECK(all_below(skin.joint_indices, skin.joints.size()),
                 "a joint index is out of range");
  return nullptr;
}

Damage validate_meshlets(const Mesh& mesh) {
  if (mesh.meshlets.empty()) return nullptr;
  BACKCULL_CHECK(mesh.meshlets.size() == mesh.cluster_count,
                 "meshlets and clusters differ in number");
  BACKCULL_CHECK(all_below(mesh.meshlet_vertices, mesh.vertex_count),
                 "a meshlet vertex is out of range");
  std::uint64_t end = 0;
  for (const Meshlet& meshlet : mesh.meshlets) {
    const std::uint64_t corners = 3 * std::uint64_t{meshlet.triangle_count};
    BACKCULL_CHECK(meshlet.triangle_offset >= end &&
                       meshlet.triangle_offset + corners <= mesh.meshlet_triangles.size() &&
                       std::uint64_t{meshlet.vertex_offset} + meshlet.vertex_count <=
                           mesh.meshlet_vertices.size(),
                   "a meshlet is out of place");
    BACKCULL_CHECK(all_below(mesh.meshlet_triangles.subspan(meshlet.triangle_offset,
                                                            static_cast<std::size_t>(corners)),
                             meshlet.vertex_count),
                   "a meshlet's local index is out of range");
    end = meshlet.triangle_offset + corners;
  }
  return nullptr;
}

/// Shaders turn a record's triangles into a draw unchecked.
Damage validate_gpu_clusters(const Mesh& mesh) {
  if (mesh.gpu_clusters.empty()) return nullptr;
  BACKCULL_CHECK(mesh.gpu_clusters.size() == mesh.cluster_count,
                 "GPU records and clusters differ in number");
  std::uint64_t end = 0;
  bool tiled = true;
  for (const GpuCluster& record : mesh.gpu_clusters) {
    tiled &= layout::first_triangle_of(record) == end;
    end += layout::triangle_count_of(record);
  }
  BACKCULL_CHECK(tiled && end == mesh.triangle_count, "GPU records do not tile the triangles");
  return nullptr;
}

/// A mesh shader finds a run's place in its meshlet from their first triangles, unchecked.
Damage validate_meshlet_runs(const Mesh& mesh) {
  if (mesh.meshlet_runs.empty()) return nullptr;
  BACKCULL_CHECK(mesh.meshlet_runs.size() == Meshlet::max_runs * mesh.meshlets.size() &&
                     !mesh.gpu_clusters.empty(),
                 "runs and meshlets differ in number");
  const GpuCluster* run = mesh.meshlet_runs.data();
  std::uint32_t end = 0;
  bool tiled = true;
  for (std::size_t i = 0; i < mesh.meshlets.size(); ++i) {
    const std::uint32_t count = mesh.meshlets[i].triangle_count;
    const std::uint32_t last = end + count;
    for (std::uint32_t k = 0; k < Meshlet::max_runs; ++k, ++run) {
      const std::uint32_t taken = layout::triangle_count_of(*run);
      tiled &= layout::first_triangle_of(*run) == end && (taken != 0 || end == last);
      end += taken;
    }
    tiled &= end == last && count == layout::triangle_count_of(mesh.gpu_clusters[i]);
  }
  BACKCULL_CHECK(tiled, "runs do not tile their meshlet");
  return nullptr;
}

}  // namespace

Damage validate_mesh(const Mesh& mesh) {
  BACKCULL_STEP(validate_cull_data(mesh));
  BACKCULL_STEP(validate_geometry(mesh));
  BACKCULL_STEP(validate_meshlets(mesh));
  BACKCULL_STEP(validate_gpu_clusters(mesh));
  BACKCULL_STEP(validate_meshlet_runs(mesh));
  BACKCULL_CHECK(mesh.mask_grid <= layout::max_mask_grid &&
                     mesh.masks.size() == (mesh.mask_grid == 0 ? 0 : mesh.triangle_count),
                 "the masks have the wrong size");
  return nullptr;
}

}  // namespace backcull
