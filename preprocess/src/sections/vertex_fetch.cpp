#include "sections/vertex_fetch.hpp"

#include "sections/vertex_groups.hpp"
#include "support/parallel.hpp"

#include <meshoptimizer.h>

#include <algorithm>

namespace backcull {
namespace {

/// Row i of the result is row sources[i] of `values`.
template <class T>
std::vector<T> gather_rows(std::span<const T> values, std::size_t width,
                           std::span<const std::uint32_t> sources) {
  std::vector<T> result = with_room<T>(sources.size() * width);
  result.resize(sources.size() * width);
  if (width == 0) return result;
  for_each_index(sources.size(), 8 * light_work, [&](std::size_t i) {
    for (std::size_t k = 0; k < width; ++k) result[i * width + k] = values[sources[i] * width + k];
  });
  return result;
}

}  // namespace

std::vector<std::uint32_t> reorder_triangles(std::span<const std::uint32_t> indices,
                                             std::span<const std::uint32_t> order) {
  return gather_rows(indices, 3, order);
}

ModelMesh reorder_vertices(const ModelMesh& mesh, std::vector<std::uint32_t> indices) {
  std::vector<std::uint32_t> places(mesh.positions.size() / 3);
  const std::vector<std::uint32_t> sources = group_vertices(indices, places.size());
  for (std::uint32_t i = 0; i < sources.size(); ++i) places[sources[i]] = i;
  meshopt_remapIndexBuffer(indices.data(), indices.data(), indices.size(), places.data());

  const ModelSkin& skin = mesh.skin;
  ModelMesh result{
      .positions = gather_rows<float>(mesh.positions, 3, sources),
      .indices = std::move(indices),
      .skin = {skin.influences,
               gather_rows<std::uint16_t>(skin.joint_indices, skin.influences, sources),
               gather_rows<float>(skin.weights, skin.influences, sources), skin.joints}};
  for (const auto& [semantic, set, components, values] : mesh.attributes) {
    result.attributes.push_back(
        {semantic, set, components, gather_rows<float>(values, components, sources)});
  }
  return result;
}

}  // namespace backcull
