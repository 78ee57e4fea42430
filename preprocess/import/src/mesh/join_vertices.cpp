#include <meshoptimizer.h>

#include <algorithm>

#include "mesh/source_model.hpp"

namespace backcull::importing {
namespace {

constexpr std::uint32_t unused = ~0U;

// Calls `visit` with each per-vertex array and its values per vertex.
template <class Visit>
void for_each_array(ModelMesh& mesh, Visit visit) {
  visit(mesh.positions, 3);
  for (ModelAttribute& attribute : mesh.attributes) visit(attribute.values, attribute.components);
  if (mesh.skin.influences == 0) return;
  visit(mesh.skin.joint_indices, mesh.skin.influences);
  visit(mesh.skin.weights, mesh.skin.influences);
}

}  // namespace

std::vector<std::uint32_t> join_vertices(ModelMesh& mesh) {
  const std::size_t vertex_count = mesh.positions.size() / 3;
  std::vector<meshopt_Stream> streams;
  for_each_array(mesh, [&streams](const auto& values, std::size_t width) {
    streams.push_back({values.data(), width * sizeof(values[0]), width * sizeof(values[0])});
  });

  // meshoptimizer compares 16 streams at most, so each pass refines the classes of the last.
  constexpr std::size_t streams_per_pass = 15;
  std::vector<std::uint32_t> remap;
  std::size_t joined_count = 0;
  for (std::size_t first = 0; first < streams.size(); first += streams_per_pass) {
    const std::size_t last = std::min(first + streams_per_pass, streams.size());
    std::vector<meshopt_Stream> pass(streams.data() + first, streams.data() + last);
    if (first > 0) pass.push_back({remap.data(), sizeof(remap[0]), sizeof(remap[0])});
    std::vector<std::uint32_t> refined(vertex_count);
    joined_count =
        meshopt_generateVertexRemapMulti(refined.data(), mesh.indices.data(), mesh.indices.size(),
                                         vertex_count, pass.data(), pass.size());
    remap = std::move(refined);
  }

  std::vector<std::uint32_t> chosen(joined_count);
  for (std::uint32_t vertex = 0; vertex < vertex_count; ++vertex) {
    if (remap[vertex] != unused) chosen[remap[vertex]] = vertex;
  }
  for_each_array(
      mesh, [&chosen](auto& values, std::size_t width) { values = gather(values, width, chosen); });
  for (std::uint32_t& index : mesh.indices) index = remap[index];
  return chosen;
}

}  // namespace backcull::importing
