// The stage that lays vertices out in the order in which a GPU will fetch them.
#pragma once

#include <backcull/model.hpp>

#include <span>

namespace backcull {

/// The triangles of `indices` in the given order.
std::vector<std::uint32_t> reorder_triangles(std::span<const std::uint32_t> indices,
                                             std::span<const std::uint32_t> order);

/// The mesh with these indices instead of its own, and its vertices in the order of
/// group_vertices(). Unused vertices are dropped.
ModelMesh reorder_vertices(const ModelMesh& mesh, std::vector<std::uint32_t> indices);

}  // namespace backcull
