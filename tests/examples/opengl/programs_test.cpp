// The programs that draw, run as a user runs them.
#include "support/baking.hpp"
#include "support/files.hpp"
#include "support/made_up_pvs.hpp"
#include "support/run_program.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>
#include <stb_image.h>

#include <algorithm>

namespace backcull::test {
namespace {

class Programs : public testing::Test {
 protected:
  struct Picture {
    std::vector<std::uint32_t> pixels;
    int triangles = 0;
  };

  void SetUp() override { save("knot.bcull", {.gpu_clusters = true}); }

  void save(const std::string& name, const BakeOptions& options) const {
    ASSERT_FALSE(write_file(folder.file(name), *bake_finely(torus_knot(), options).bytes));
  }

  Outcome run_example(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), BACKCULL_EXAMPLE);
    const auto without_display = [] {
      unsetenv("DISPLAY");
      unsetenv("WAYLAND_DISPLAY");
    };
    return run_program(arguments, {.folder = folder.path(), .before_exec = without_display});
  }

  Picture draw(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(),
                     {"knot.bcull", "--png=out.png", "--width=160", "--height=120", "--no-panel"});
    const Outcome outcome = run_example(arguments);
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
    std::string count = outcome.out.substr(std::string("Drew ").size());
    std::erase(count, ',');
    Picture picture{.triangles = std::stoi(count)};

    int width = 0;
    int height = 0;
    stbi_uc* bytes = stbi_load(folder.file("out.png").c_str(), &width, &height, nullptr, 4);
    EXPECT_EQ(std::pair(width, height), std::pair(160, 120));
    const auto* first = reinterpret_cast<const std::uint32_t*>(bytes);
    picture.pixels.assign(first, first + width * height);
    stbi_image_free(bytes);
    return picture;
  }

  TempFolder folder;
};

TEST_F(Programs, TheExampleDrawsTheSamePictureFromFewerTriangles) {
  const Picture whole = draw({"--tests=none"});
  EXPECT_EQ(whole.triangles, 24 * 128);
  EXPECT_LT(std::ranges::count(whole.pixels, whole.pixels[0]), 160 * 120 * 9 / 10);
  for (const char* option : {"--tests=backface", "--tests=exact,occlusion", "--gpu", "--compact"}) {
    const Picture culled = draw({option});
    EXPECT_LT(culled.triangles, whole.triangles * 9 / 10) << option;
    EXPECT_TRUE(culled.pixels == whole.pixels) << option;
  }
}

TEST_F(Programs, TheExampleUsesBakedVisibilityForEachCopyOnTheCpuAndTheGpu) {
  save("knot.bcull", {.gpu_clusters = true, .pvs = made_up_pvs()});
  const int exact = draw({"--crowd=9", "--tests=backface"}).triangles;
  const int seen = draw({"--crowd=9", "--tests=pvs"}).triangles;
  EXPECT_LT(seen, exact * 9 / 10);
  EXPECT_NEAR(draw({"--crowd=9", "--tests=pvs", "--gpu"}).triangles, seen, seen / 25.0);
}

TEST_F(Programs, AFrozenCameraShowsWhatWasCulled) {
  EXPECT_FALSE(draw({"--walk=120,0"}).pixels == draw({"--walk=120,0", "--tests=none"}).pixels);
}

TEST_F(Programs, TheExampleDrawsOnlyThePartOfACrowdThatIsInView) {
  const int drawn = draw({"--crowd=100", "--clusters"}).triangles;
  EXPECT_GT(drawn, 5 * 24 * 128);
  EXPECT_LT(drawn, 50 * 24 * 128);
}

TEST_F(Programs, TheExampleExplainsItsFailures) {
  save("bare.bcull", {.geometry = false});
  save("plain.bcull", {});
  const auto expect = [&](const std::vector<std::string>& arguments, int status, const char* text) {
    const Outcome outcome = run_example(arguments);
    EXPECT_EQ(outcome.status, status) << outcome;
    EXPECT_NE(outcome.err.find(text), std::string::npos) << outcome;
  };
  expect({}, 2, "name one");
  expect({"knot.bcull", "--tests=frustum,fast"}, 2, "'fast'");
  expect({"knot.bcull", "--eye=1,2"}, 2, "--eye");
  expect({"knot.bcull", "--width=0"}, 2, "--width");
  expect({"absent.bcull"}, 1, "absent.bcull");
  expect({"bare.bcull"}, 1, "without geometry");
  expect({"plain.bcull", "--gpu", "--png=out.png"}, 1, "--gpu-clusters");
  expect({"knot.bcull", "--png=knot.bcull"}, 1, "knot.bcull");
  expect({"knot.bcull"}, 1, "--png");
}

TEST(Calibrate, TimesTrianglesAndDrawsByDrawingThem) {
  const Outcome outcome = run_backcull({"calibrate"});
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_NE(outcome.out.find("per triangle, on "), std::string::npos) << outcome;
  EXPECT_NE(outcome.out.find("per draw, on "), std::string::npos) << outcome;
  EXPECT_NE(outcome.out.find("Bake with --draw-cost "), std::string::npos) << outcome;
  EXPECT_GT(std::stod(outcome.out.substr(outcome.out.rfind(' '))), 0) << outcome;
}

}  // namespace
}  // namespace backcull::test
