// backcull-vulkan, run as a user runs it.
#include "fixture.hpp"
#include "support/files.hpp"
#include "support/made_up_pvs.hpp"
#include "support/run_program.hpp"
#include "support/shapes.hpp"

#include <stb_image.h>

#include <algorithm>
#include <cstdlib>

namespace backcull::test {
namespace {

struct Png {
  std::vector<std::uint32_t> pixels;
  int height = 0;
  int triangles = 0;
};

void save_knot(const std::string& path, const BakeOptions& options) {
  ASSERT_FALSE(write_file(path, *bake(torus_knot(256), options).bytes));
}

Png draw_knot(const TempFolder& folder, std::vector<std::string> arguments) {
  arguments.insert(arguments.end(),
                   {"knot.bcull", "--png", "out.png", "--width=160", "--height=120", "--validate"});
  const Outcome outcome = run_backcull(arguments, {.folder = folder.path()});
  if (outcome.status != 0) throw std::runtime_error(outcome.err);
  Png png{.triangles = std::stoi(outcome.out.substr(std::string("Drew ").size()))};
  int width = 0;
  stbi_uc* bytes = stbi_load(folder.file("out.png").c_str(), &width, &png.height, nullptr, 4);
  EXPECT_EQ(width, 160);
  const auto* first = reinterpret_cast<const std::uint32_t*>(bytes);
  png.pixels.assign(first, first + width * png.height);
  stbi_image_free(bytes);
  return png;
}

TEST_P(Ways, WriteTheSamePngFromFewerTriangles) {
  const TempFolder folder;
  save_knot(folder.file("knot.bcull"), {.preset = Preset::meshlets, .pvs = made_up_pvs()});
  const std::string way = GetParam() == Way::count  ? "--way=count"
                          : GetParam() == Way::mesh ? "--way=mesh"
                                                    : "--way=compact";
  const Png whole = draw_knot(folder, {way, "--tests=none", "--stereo=0.3"});
  const Png culled = draw_knot(folder, {way, "--stereo=0.3"});
  EXPECT_EQ(whole.triangles, 2 * 24 * 256);
  EXPECT_LT(culled.triangles, whole.triangles * 19 / 20);
  EXPECT_TRUE(culled.pixels == whole.pixels);

  // The left eye is on top, and sees the knot further to the right.
  ASSERT_EQ(whole.height, 240);
  std::array<double, 2> offsets{};
  for (std::size_t i = 0; i < whole.pixels.size(); ++i) {
    if (whole.pixels[i] != whole.pixels[0])
      offsets[i / 160 / 120] += static_cast<double>(i % 160) - 80;
  }
  EXPECT_GT(offsets[0], offsets[1] + 1000);
  EXPECT_LT(draw_knot(folder, {way, "--tests=pvs"}).triangles, culled.triangles / 2 * 9 / 10);
}

using Program = VulkanTest;

TEST_F(Program, ExplainsItsFailuresAndWritesNothing) {
  const TempFolder folder;
  save_knot(folder.file("knot.bcull"), {.gpu_clusters = true});
  save_knot(folder.file("plain.bcull"), {});
  RunOptions options{.folder = folder.path()};
  const auto expect = [&](std::vector<std::string> arguments, int status, const char* text) {
    arguments.insert(arguments.begin(), "--png=out.png");
    const Outcome outcome = run_backcull(arguments, options);
    EXPECT_EQ(outcome.status, status) << outcome;
    EXPECT_NE(outcome.err.find(text), std::string::npos) << outcome;
    EXPECT_FALSE(std::filesystem::exists(folder.file("out.png")));
  };
  expect({}, 2, "name one");
  expect({"knot.bcull", "--png"}, 2, "--png");
  expect({"knot.bcull", "--fast"}, 2, "--fast");
  expect({"knot.bcull", "--way=best"}, 2, "--way");
  expect({"knot.bcull", "--tests=frustum,fast"}, 2, "'fast'");
  expect({"knot.bcull", "--eye=1,2"}, 2, "--eye");
  expect({"knot.bcull", "--eye=1,2,nan"}, 2, "--eye");
  expect({"knot.bcull", "--eye=1,2,3", "--target=1,2,3"}, 2, "must differ");
  expect({"knot.bcull", "--width=0"}, 2, "--width");
  expect({"absent.bcull"}, 1, "absent.bcull");
  expect({"plain.bcull"}, 1, "plain.bcull: it has no GPU records");
  expect({"knot.bcull", "--tests=pvs"}, 1, "knot.bcull: it has no baked visibility");
  expect({"knot.bcull", "--png=./knot.bcull"}, 1, "would replace a baked file");
  expect({"knot.bcull", "--png=absent/out.png", "--width=8", "--height=8"}, 1, "absent/out.png");
  expect({"knot.bcull", "--device=99"}, 1, device->properties().deviceName);

  options.before_exec = [] {
    for (const char* name : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES"}) setenv(name, "absent.json", 1);
  };
  expect({"knot.bcull"}, 1, "install a driver");
}

}  // namespace
}  // namespace backcull::test
