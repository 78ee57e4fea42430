#include "partition/partition.hpp"

#include "support/key_table.hpp"
#include "support/parallel.hpp"

#include <utility>

namespace backcull {

Partition partition_chunks(const Surface& surface, Partition chunks, const MeshEyes& eyes,
                           const BakeSettings& settings, SplitChunk split,
                           const OnTriangles& finished) {
  std::vector<Partition> parts(chunks.cluster_count());
  for_each_index(parts.size(), 1, [&](std::size_t c) {
    const std::span<const std::uint32_t> triangles = chunks.cluster(c);
    parts[c] = split(surface, triangles, make_chunk(surface, triangles, eyes, settings));
    finished(triangles.size());
  });
  chunks = {};
  return concatenate(parts);
}

Partition gather_clusters(std::span<const std::uint32_t> triangles, const Labels& labels) {
  std::vector<std::uint32_t> places(labels.size());
  for (const std::uint16_t label : labels) ++places[label];
  Partition partition;
  for (std::uint32_t& place : places) {
    const std::uint32_t start = partition.starts.back();
    if (place != 0) partition.starts.push_back(start + place);
    place = start;
  }
  partition.triangles.resize(labels.size());
  for (std::size_t t = 0; t < labels.size(); ++t) {
    partition.triangles[places[labels[t]]++] = triangles[t];
  }
  return partition;
}

Partition cut_at_limits(const Surface& surface, const Partition& partition, const CostModel& cost) {
  Partition result;
  KeyTable<std::uint32_t> owners;  // The last cluster to use each vertex.
  owners.reset(3 * partition.triangles.size());
  const auto add_vertices = [&](std::uint32_t triangle) {
    const std::uint32_t cluster = result.cluster_count();
    std::uint32_t added = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      std::uint32_t& owner = owners.find_or_add(surface.vertex(triangle, k), ~0U);
      added += std::exchange(owner, cluster) != cluster ? 1 : 0;
    }
    return added;
  };
  for (std::uint32_t c = 0; c < partition.cluster_count(); ++c) {
    std::uint32_t vertices = 0;
    for (const std::uint32_t triangle : partition.cluster(c)) {
      vertices += add_vertices(triangle);
      if (vertices > cost.max_vertices ||
          result.triangles.size() - result.starts.back() == cost.max_triangles) {
        result.close_cluster();
        vertices = add_vertices(triangle);
      }
      result.triangles.push_back(triangle);
    }
    result.close_cluster();
  }
  return result;
}

}  // namespace backcull
