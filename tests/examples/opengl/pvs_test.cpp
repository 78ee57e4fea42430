// Baked visibility, drawn by OpenGL.
#include "pixels.hpp"
#include "support/cases.hpp"
#include "support/matrices.hpp"

#include <backcull/visibility.hpp>

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

TEST(PvsPixels, EveryPathDrawsTheSamePictureFromFewerTriangles) {
  use_gl();
  Model model = house(true);
  model.instances.push_back(
      {"pet", 1, product(translation({-1, 0.6, 0}), scaling({0.1, 0.1, 0.1})), Motion::movable});
  PixelCheck check(model, {.gpu_clusters = true, .pvs = pvs_baker({0.1})});
  using example::Path;
  for (const Path path : {Path::ranges, Path::indirect, Path::compacted, Path::gpu}) {
    const auto drawn = [&](bool pvs) {
      for (const Vector3& eye : {Vector3{4, 0.3, 0.2}, {3, 1, -0.8}, {-3, 2, 2.5}, {0.5, -3, 2}}) {
        example::Frame frame{.view = look_at(eye, {}, {.aspect = PixelCheck::aspect}),
                             .path = path};
        frame.view.tests.pvs = pvs;
        check.compare(frame);
      }
      const PixelTally tally = check.take_tally();
      EXPECT_GT(tally.covered, 10'000U);
      EXPECT_EQ(tally.wrong, 0U);
      return static_cast<double>(tally.triangles);
    };
    EXPECT_LT(drawn(true), 0.7 * drawn(false)) << static_cast<int>(path);
  }
}

}  // namespace
}  // namespace backcull::test
