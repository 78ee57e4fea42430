// What a culler must keep, decided one triangle at a time in long double. It is slow and plain on
// purpose, and shares no code with the library.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/types.hpp>
#include <backcull/view.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace backcull::test {

struct Verdict {
  /// +1 if it strictly shows the side that the view draws, −1 if it strictly shows the side that
  /// the view culls, and 0 if it is edge-on or has no area.
  int facing = 0;
  /// Some part of it is inside the view's six planes and all of its clip planes.
  bool in_view = false;
  /// It is in view and faces the right way, or either way on a double-sided mesh. Every triangle
  /// of a deforming mesh counts as visible.
  bool visible = false;
};

/// One verdict per triangle. Of the mesh it reads the positions, indices, winding and two flags; of
/// the view, the matrix and its conventions, cull_face, winding, clip_planes and the clamps. Both
/// matrices must be invertible.
std::vector<Verdict> judge(const Mesh& mesh, const ViewOptions& view,
                           const Matrix4& world_from_object = {});

using Point = std::array<long double, 3>;

/// The same for the mesh's triangles on other vertices, which count as rigid.
std::vector<Verdict> judge_points(const Mesh& mesh, std::span<const Point> points,
                                  const ViewOptions& view, const Matrix4& world_from_object = {});

/// Whether each triangle is in a range. Throws std::runtime_error unless the ranges are ascending,
/// disjoint, not empty and inside the mesh.
std::vector<bool> covered(std::span<const Range> ranges, std::size_t triangle_count);

/// The visible triangles that are in no range: none, if culling was conservative.
std::vector<std::uint32_t> lost_triangles(std::span<const Verdict> verdicts,
                                          std::span<const Range> ranges);

}  // namespace backcull::test
