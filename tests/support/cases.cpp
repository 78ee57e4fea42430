#include "support/cases.hpp"

#include "maths/affine.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <algorithm>
#include <stdexcept>

namespace backcull::test {

ModelMesh block(const Vector3& low, const Vector3& high, std::uint32_t cells) {
  const Vector3 centre = centre_of({low, high});
  return transformed(box(cells), product(translation(centre), scaling(minus(high, centre))));
}

Model box_in_case() {
  return {{box(2), block({-0.5, -0.5, -0.5}, {0.5, 0.5, 0.5}, 4)},
          {{"case", 0, {}}, {"box", 1, {}}}};
}

Model cracked_case(double crack) {
  constexpr double thickness = 0.02;
  Model model{{{}, sphere(6)}, {{"panels", 0, {}}}};
  for (std::size_t k = 0; k < 3; ++k) {
    for (const double side : {-1, 1}) {
      const double reach = 1 - thickness - crack;
      Box panel{{-reach, -reach, -reach}, {reach, reach, reach}};
      for (std::size_t later = k + 1; later < 3; ++later)
        panel.low[later] = -(panel.high[later] = 1);
      panel.low[k] = std::min(side, side * (1 - thickness));
      panel.high[k] = panel.low[k] + thickness;
      model.meshes[0] = merged(model.meshes[0], block(panel.low, panel.high, 2));
    }
  }
  for (int i = 0; i < 27; ++i) {
    const auto at = [](int step) { return 0.66 * (step % 3 - 1); };
    const Matrix4 place = translation({at(i), at(i / 3), at(i / 9)});
    model.instances.push_back({"part", 1, product(place, scaling({0.3, 0.3, 0.3}))});
  }
  return model;
}

Model house(bool window) {
  ModelMesh walls = block({-0.1, -1, -1}, {0.1, 1, 1});
  const auto add = [&](const Vector3& low, const Vector3& high) {
    walls = merged(walls, block(low, high));
  };
  add({-2.1, -1.1, -1.1}, {2.1, -0.9, 1.1});
  add({-2.1, 0.9, -1.1}, {2.1, 1.1, 1.1});
  add({-2.1, -1, -1.1}, {2.1, 1, -0.9});
  add({-2.1, -1, 0.9}, {2.1, 1, 1.1});
  add({-2.1, -1, -1}, {-1.9, 1, 1});
  const double opening = window ? 0.25 : -0.01;
  add({1.9, -1, -1}, {2.1, -opening, 1});
  add({1.9, opening, -1}, {2.1, 1, 1});
  add({1.9, -1, -1}, {2.1, 1, -opening});
  add({1.9, -1, opening}, {2.1, 1, 1});
  const auto at = [](double x) {
    return product(translation({x, 0, 0}), scaling({0.3, 0.3, 0.3}));
  };
  return {{walls, sphere(12)}, {{"walls", 0, {}}, {"left", 1, at(-1)}, {"right", 1, at(1)}}};
}

std::vector<std::vector<bool>> kept_by(const Scene& scene, const ViewOptions& view,
                                       Counters* counters) {
  return kept_by(scene, View(view), counters);
}

std::vector<std::vector<bool>> kept_by(const Scene& scene, const View& view, Counters* counters,
                                       ScenePart part) {
  std::vector<VisibleInstance> instances(scene.instance_count());
  std::vector<Range> ranges(scene.max_ranges(view));
  const SceneResult result = scene.cull(view, {instances, ranges, counters}, part);
  if (result.overflowed || result.incomplete) throw std::runtime_error("max_ranges() is too few");
  std::vector<std::vector<bool>> kept(instances.size());
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (scene.contains(i)) kept[i].resize(scene.placement(i).mesh->triangle_count);
  }
  for (const VisibleInstance& visible : result.instances) {
    for (const Range& range : result.ranges.subspan(visible.first_range, visible.range_count)) {
      std::fill_n(kept[visible.instance].begin() + range.first_triangle, range.triangle_count,
                  true);
    }
  }
  return kept;
}

}  // namespace backcull::test
