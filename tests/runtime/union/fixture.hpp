// What a union keeps, and what its views keep in turn, as a bit for each triangle.
#pragma once

#include "maths/affine.hpp"
#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"

#include <backcull/scene.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace backcull::test::union_test {

using Bits = std::vector<bool>;
using Kept = std::vector<Bits>;

/// It has several levels of nodes.
inline const Mesh& knot() {
  static const Baked baked = bake_finely(torus_knot(96), {.max_triangles = 2});
  return baked.mesh();
}

inline Bits kept_of(const Mesh& mesh, const View& view, const Matrix4& place = {},
                    Counters* counters = nullptr) {
  return covered(cull_ranges(mesh, view, place, counters), mesh.triangle_count);
}

inline void unite(Bits& all, const Bits& more) {
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = all[i] || more[i];
}

inline Bits each_in_turn(const Mesh& mesh, std::span<const View> views, const Matrix4& place = {},
                         Counters* counters = nullptr) {
  Bits all(mesh.triangle_count);
  for (const View& view : views) unite(all, kept_of(mesh, view, place, counters));
  return all;
}

inline Kept each_in_turn(const Scene& scene, std::span<const View> views,
                         Counters* counters = nullptr) {
  Kept all = kept_by(scene, View::union_of({}));
  for (const View& view : views) {
    const Kept own = kept_by(scene, view, counters);
    for (std::size_t i = 0; i < all.size(); ++i) unite(all[i], own[i]);
  }
  return all;
}

inline std::size_t count_of(const Bits& bits) {
  return static_cast<std::size_t>(std::ranges::count(bits, true));
}

inline std::size_t count_of(const Kept& kept) {
  std::size_t count = 0;
  for (const Bits& bits : kept) count += count_of(bits);
  return count;
}

/// The other eye of a rig that is parallel, turned in or out, or looks off its axis.
inline ViewOptions other_eye(ViewOptions view, const Vector3& eye, const Vector3& target,
                             double baseline, Random& random) {
  const Matrix4& m = view.clip_from_world;
  const Vector3 up{m(1, 0), m(1, 1), m(1, 2)};
  const Vector3 side = cross(up, minus(target, eye));
  const double step = baseline / length(side);
  const double focal = length({m(0, 0), m(0, 1), m(0, 2)});
  const double turn = random.below(2) * random.uniform(-0.35, 0.35) / std::max(focal, 1.0);
  Matrix4 off_axis;
  off_axis(0, 3) = random.below(2) * random.uniform(-0.2, 0.2);
  const Matrix4 moved = product(
      translation({eye[0] + step * side[0], eye[1] + step * side[1], eye[2] + step * side[2]}),
      product(rotation(up, turn), translation(minus({}, eye))));
  view.clip_from_world = product(off_axis, product(m, moved));
  return view;
}

}  // namespace backcull::test::union_test
