#include "hierarchy/hierarchy.hpp"

#include "maths/whole_numbers.hpp"
#include "support/kd_split.hpp"
#include "support/parallel.hpp"
#include "support/weights.hpp"

#include <algorithm>

namespace backcull {
namespace {

class TreeBuilder {
 public:
  TreeBuilder(const Partition& partition, std::span<KdPoint> points, bool keep_order)
      : partition_(partition), points_(points), keep_order_(keep_order) {}

  void build(TreeNode& node) const {
    const std::uint32_t count = child_count(node);
    if (count == 1) return;
    node.children.resize(count);
    share_out(node.first, node.end, node.children);
    for_each_index(count, 1, [&](std::size_t i) { build(node.children[i]); });
  }

 private:
  /// The fewest that keep the tree shallow, since a fuller node takes no longer to test.
  std::uint32_t child_count(const TreeNode& node) const {
    const std::uint32_t clusters = node.end - node.first;
    std::size_t capacity = layout::max_group_clusters;
    while (capacity * layout::node_width < clusters) capacity *= layout::node_width;
    if (clusters > capacity) return divide_up(clusters, capacity);
    std::size_t triangles = 0;
    for (const KdPoint& point : points_.subspan(node.first, clusters)) {
      triangles += partition_.cluster(point.id).size();
    }
    return static_cast<std::uint32_t>(divide_up(triangles, layout::max_group_triangles));
  }

  /// Gives each child an equal number of whole blocks.
  void share_out(std::uint32_t first, std::uint32_t end, std::span<TreeNode> children) const {
    if (children.size() == 1) {
      children[0] = {first, end};
      return;
    }
    const std::size_t front = children.size() / 2;
    const std::size_t blocks = divide_up(end - first, layout::block_width);
    const auto count =
        static_cast<std::uint32_t>(blocks * front / children.size() * layout::block_width);
    if (!keep_order_) split_at(points_.subspan(first, end - first), count);
    share_out(first, first + count, children.first(front));
    share_out(first + count, end, children.subspan(front));
  }

  const Partition& partition_;
  std::span<KdPoint> points_;
  bool keep_order_;
};

Hierarchy build_tree(const Partition& partition, std::vector<KdPoint> points, bool keep_order) {
  Hierarchy hierarchy{.root = {0, partition.cluster_count()}};
  TreeBuilder(partition, points, keep_order).build(hierarchy.root);
  hierarchy.clusters.reserve(points.size());
  for (const KdPoint& point : points) hierarchy.clusters.push_back(point.id);
  return hierarchy;
}

void collect_groups(const TreeNode& node, std::vector<const TreeNode*>& groups) {
  if (node.children.empty()) groups.push_back(&node);
  for (const TreeNode& child : node.children) collect_groups(child, groups);
}

}  // namespace

Hierarchy build_hierarchy(const Partition& partition, std::span<const Bounds> bounds) {
  std::vector<KdPoint> points(bounds.size());
  for (std::uint32_t c = 0; c < points.size(); ++c) {
    const glm::vec3 place = bounds[c].extent.centre();
    const glm::vec4 plane =
        bounds[c].planes.empty() ? glm::vec4(0) : bounds[c].planes.centre() * weights::group_normal;
    points[c] = {{place.x, place.y, place.z, plane.x, plane.y, plane.z}, c};
  }
  return build_tree(partition, std::move(points), false);
}

Hierarchy build_hierarchy_in_order(const Partition& partition) {
  std::vector<KdPoint> points(partition.cluster_count());
  for (std::uint32_t c = 0; c < points.size(); ++c) points[c].id = c;
  return build_tree(partition, std::move(points), true);
}

std::vector<const TreeNode*> list_groups(const TreeNode& root) {
  std::vector<const TreeNode*> groups;
  collect_groups(root, groups);
  return groups;
}

}  // namespace backcull
