// Baked visibility, drawn by Vulkan.
#include "fixture.hpp"
#include "support/cases.hpp"

#include <backcull/visibility.hpp>

namespace backcull::test {
namespace {

TEST_P(Ways, DropWhatBakedVisibilityHidesFromEveryView) {
  Model model = house(true);
  model.instances.push_back(
      {"pet", 1, product(translation({1, 0.1, 0.5}), scaling({0.1, 0.1, 0.1})), Motion::movable});
  const Baked baked = bake(model, {.preset = Preset::meshlets, .pvs = pvs_baker({0.1})});
  const Matrix4 at_window = camera({4, 0.1, 0.2});
  const Matrix4 at_wall = camera({-3, 2, 2.5});
  const Matrix4 cutting = camera({-4, 0.1, 0.2}, {}, {.near = 2.4});  // It opens the left room.
  constexpr Tests pvs{.pvs = true};

  const FrameCheck mono(*device, baked.asset, {.way = GetParam()});
  EXPECT_LT(mono.kept({at_wall}, pvs), 0.6 * mono.kept({at_wall}));
  EXPECT_LT(mono.kept({at_window}, pvs), 0.8 * mono.kept({at_window}));
  EXPECT_EQ(mono.kept({cutting}, pvs), mono.kept({cutting}));

  const FrameCheck stereo(*device, baked.asset, {.way = GetParam(), .views = 2});
  const double both = stereo.kept({at_wall, at_window}, pvs);
  EXPECT_LT(both, 0.8 * stereo.kept({at_wall, at_window}));
  EXPECT_EQ(stereo.kept({at_window, at_wall}, pvs), both);
  EXPECT_GE(stereo.kept({at_wall, cutting}, pvs), mono.kept({cutting}));
}

}  // namespace
}  // namespace backcull::test
