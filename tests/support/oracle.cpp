#include "support/oracle.hpp"

#include "support/clipping.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace backcull::test {
namespace {

using plain::add;
using plain::dot;
using plain::Real;
using plain::Row;
using Triangle = std::array<Row, 3>;

/// The determinant of a, b and c without the column `skip`.
Real determinant(const Row& a, const Row& b, const Row& c, std::size_t skip) {
  const std::size_t i = skip == 0 ? 1 : 0;
  const std::size_t j = skip <= 1 ? 2 : 1;
  const std::size_t k = skip <= 2 ? 3 : 2;
  return a[i] * (b[j] * c[k] - b[k] * c[j]) - a[j] * (b[i] * c[k] - b[k] * c[i]) +
         a[k] * (b[i] * c[j] - b[j] * c[i]);
}

Row to_object_space(const Plane& plane, const Matrix4& world_from_object) {
  Row result{};
  for (std::size_t column = 0; column < 4; ++column) {
    for (std::size_t i = 0; i < 4; ++i) {
      result[column] += static_cast<Real>(plane[i]) * world_from_object(i, column);
    }
  }
  return result;
}

/// A view in object space.
struct Frame {
  Row eye;
  std::vector<Row> planes;
};

Frame frame_of(const ViewOptions& view, const Matrix4& world_from_object) {
  const auto row = [&](std::size_t i) {
    const Matrix4& m = view.clip_from_world;
    return to_object_space({m(i, 0), m(i, 1), m(i, 2), m(i, 3)}, world_from_object);
  };
  const Row x = row(0), y = row(1), z = row(2), w = row(3);

  // The eye is where x, y and w all vanish. Its sign puts it on the near side of every depth,
  // which holds for an orthographic eye at infinity too.
  Row eye{determinant(x, y, w, 0), -determinant(x, y, w, 1), determinant(x, y, w, 2),
          -determinant(x, y, w, 3)};
  if ((dot(z, eye) > 0) != view.reversed_z) eye = add({}, -1, eye);

  Frame frame{eye, {add(w, 1, x), add(w, -1, x), add(w, 1, y), add(w, -1, y)}};
  Row near = view.depth_range == DepthRange::zero_to_one ? z : add(w, 1, z);
  Row far = add(w, -1, z);
  if (view.reversed_z) std::swap(near, far);
  if (!view.clamp_near) frame.planes.push_back(near);
  if (!view.clamp_far) frame.planes.push_back(far);
  for (const Plane& plane : view.clip_planes) {
    frame.planes.push_back(to_object_space(plane, world_from_object));
  }
  return frame;
}

/// Positive if the eye sees the corners counter-clockwise.
Real orientation(const Triangle& corners, const Row& eye) {
  return determinant(add(eye, -eye[3], corners[0]), add(corners[1], -1, corners[0]),
                     add(corners[2], -1, corners[0]), 3);
}

}  // namespace

std::vector<Verdict> judge(const Mesh& mesh, const ViewOptions& view,
                           const Matrix4& world_from_object) {
  std::vector<Point> points(mesh.positions.size() / 3);
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) points[i / 3][i % 3] = mesh.positions[i];
  std::vector<Verdict> verdicts = judge_points(mesh, points, view, world_from_object);
  for (Verdict& verdict : verdicts) verdict.visible |= mesh.deforming;
  return verdicts;
}

std::vector<Verdict> judge_points(const Mesh& mesh, std::span<const Point> points,
                                  const ViewOptions& view, const Matrix4& world_from_object) {
  const Frame frame = frame_of(view, world_from_object);
  const bool draws_ccw =
      (view.winding.value_or(mesh.winding) == Winding::ccw) == (view.cull_face == Face::back);

  std::vector<Verdict> verdicts(mesh.indices.size() / 3);
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    Triangle corners;
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const Point& p = points[mesh.indices[3 * i + corner]];
      corners[corner] = {p[0], p[1], p[2], 1};
    }
    const Real turn = orientation(corners, frame.eye);
    Verdict& verdict = verdicts[i];
    if (turn != 0) verdict.facing = (turn > 0) == draws_ccw ? 1 : -1;
    verdict.in_view = plain::touches(corners, frame.planes);
    const bool drawn = verdict.facing > 0 || (mesh.double_sided && verdict.facing < 0);
    verdict.visible = verdict.in_view && drawn;
  }
  return verdicts;
}

std::vector<bool> covered(std::span<const Range> ranges, std::size_t triangle_count) {
  std::vector<bool> kept(triangle_count);
  std::size_t next = 0;
  for (const Range& range : ranges) {
    const std::size_t end = std::size_t{range.first_triangle} + range.triangle_count;
    if (range.first_triangle < next || range.triangle_count == 0 || end > triangle_count) {
      throw std::runtime_error("a range is out of order, empty or outside the mesh");
    }
    for (next = range.first_triangle; next < end; ++next) kept[next] = true;
  }
  return kept;
}

std::vector<std::uint32_t> lost_triangles(std::span<const Verdict> verdicts,
                                          std::span<const Range> ranges) {
  const std::vector<bool> kept = covered(ranges, verdicts.size());
  std::vector<std::uint32_t> lost;
  for (std::uint32_t i = 0; i < verdicts.size(); ++i) {
    if (verdicts[i].visible && !kept[i]) lost.push_back(i);
  }
  return lost;
}

}  // namespace backcull::test
