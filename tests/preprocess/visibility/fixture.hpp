// Baking visibility quickly, and counting what it keeps.
#pragma once

#include "support/baking.hpp"
#include "support/cases.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <backcull/visibility.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace backcull::test {

inline Baked bake_pvs(const Model& model, BakeOptions options = {}, double effort = 0.01) {
  options.pvs = pvs_baker({effort});
  return bake(model, options);
}

inline ViewOptions pvs_view(const Vector3& eye, const Vector3& target = {}, const Lens& lens = {}) {
  ViewOptions view = look_at(eye, target, lens);
  view.tests.pvs = true;
  return view;
}

inline std::ptrdiff_t kept_of(std::size_t instance, const Scene& scene, const ViewOptions& view) {
  return std::ranges::count(kept_by(scene, view).at(instance), true);
}

inline std::ptrdiff_t kept_of(std::size_t instance, const Baked& baked, const ViewOptions& view) {
  return kept_of(instance, *Scene::create(baked.asset), view);
}

}  // namespace backcull::test
