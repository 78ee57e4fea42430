#include "fixture.hpp"

#include "support/files.hpp"
#include "support/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace backcull::test {
namespace {

constexpr std::uint32_t picture_side = 160;

void prefer_our_lavapipe() {
  std::error_code absent;
  for (const auto& manifest : std::filesystem::directory_iterator(
           source_folder() / "build-lavapipe/share/vulkan/icd.d", absent)) {
    if (std::getenv("VK_DRIVER_FILES") == nullptr) {
      setenv("VK_ICD_FILENAMES", manifest.path().c_str(), 0);
    }
  }
}

struct Picture {
  std::vector<std::uint32_t> colors;
  std::vector<float> depths;
  std::uint64_t triangles;
};

Picture picture_of(const vulkan::Renderer& renderer, const std::vector<Matrix4>& cameras,
                   const Tests& tests) {
  const vulkan::FrameStats stats = renderer.draw(cameras, tests);
  return {renderer.target().colors(), renderer.target().depths(), stats.triangles.value()};
}

std::size_t changed_pixels(const Picture& a, const Picture& b) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < a.colors.size(); ++i) {
    count += a.colors[i] != b.colors[i] || a.depths[i] != b.depths[i];
  }
  return count;
}

/// Those that differ by more than rounding: by three steps of a colour, or a thousandth of the
/// depth.
std::size_t clearly_changed_pixels(const Picture& a, const Picture& b) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < a.colors.size(); ++i) {
    bool changed = std::abs(a.depths[i] - b.depths[i]) > 1e-3F * a.depths[i];
    for (const int shift : {0, 8, 16}) {
      const auto channel = [&](const Picture& p) {
        return static_cast<int>(p.colors[i] >> shift & 255);
      };
      changed |= std::abs(channel(a) - channel(b)) > 2;
    }
    count += changed;
  }
  return count;
}

}  // namespace

void VulkanTest::SetUp() {
  prefer_our_lavapipe();
  try {
    open_without({});
  } catch (const std::runtime_error& error) {
    const std::string why = error.what();
    if (why.find(": install ") == std::string::npos) throw;
    GTEST_SKIP() << why;
  }
}

void VulkanTest::open_without(const std::vector<std::string>& features) {
  device.emplace(vulkan::DeviceOptions{
      .validate = [](const char* complaint) { ADD_FAILURE() << complaint; }, .without = features});
}

std::string VulkanTest::obstacle(Way way) const {
  const char* const way_round = "with micromamba, scripts/test installs a driver that can";
  try {
    device->require({"pipelineStatisticsQuery"}, way_round);
    if (way == Way::mesh)
      device->require({"taskShader", "meshShader", "meshShaderQueries"}, way_round);
    if (way == Way::count) device->require({"drawIndirectCount", "multiDrawIndirect"}, way_round);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return {};
}

void Ways::SetUp() {
  VulkanTest::SetUp();
  if (IsSkipped()) return;
  if (const std::string why = obstacle(GetParam()); !why.empty()) GTEST_SKIP() << why;
}

INSTANTIATE_TEST_SUITE_P(, Ways, testing::Values(Way::count, Way::mesh, Way::compact),
                         [](const testing::TestParamInfo<Way>& way) {
                           return way.param == Way::count  ? "count"
                                  : way.param == Way::mesh ? "mesh"
                                                           : "compact";
                         });

Matrix4 camera(const Vector3& eye, const Vector3& target, Lens lens) {
  lens.convention = {DepthRange::zero_to_one, true};
  return look_at(eye, target, lens).clip_from_world;
}

Model mixed_crowd(std::uint32_t count) {
  Model model{.meshes = {torus_knot(192), sphere(24), transformed(grid(8), scaling({2, 1, 1}))}};
  model.meshes[2].double_sided = true;
  for (std::uint32_t i = 0; i < count; ++i) {
    const Vector3 place{5.0 * (i % 4), 5.0 * (i / 4 % 4), -5.0 * std::floor(i / 16.0)};
    const Matrix4 shape = scaling({i % 2 == 1 ? -1.0 : 1.0, i % 5 == 0 ? 0.4 : 1, 1});
    model.instances.push_back(
        {"", i % 3, product(translation(place), product(rotation({1, 2, 3}, i), shape))});
  }
  return model;
}

FrameCheck::FrameCheck(const vulkan::Device& device, const Asset& asset,
                       vulkan::RendererOptions options)
    : device_(device), way_(options.way) {
  for (const Instance& instance : asset.instances()) {
    triangles_ += std::uint64_t{options.views} * asset.meshes()[instance.mesh].triangle_count;
  }
  options.size = {picture_side, picture_side};
  culled_.emplace(device, asset, options);
  options.way = Way::whole;
  whole_.emplace(device, asset, options);
}

double FrameCheck::kept(const std::vector<Matrix4>& cameras, const Tests& tests) const {
  const Picture whole = picture_of(*whole_, cameras, {});
  const Picture untested = picture_of(*culled_, cameras, {.frustum = false, .backface = false});
  const Picture culled = picture_of(*culled_, cameras, tests);
  EXPECT_EQ(whole.triangles, triangles_);
  EXPECT_EQ(untested.triangles, triangles_);

  std::size_t covered = 0;
  for (std::size_t v = 0; v < cameras.size(); ++v) {
    constexpr std::size_t pixels = std::size_t{picture_side} * picture_side;
    const auto shown = std::ranges::count_if(std::span(whole.depths).subspan(v * pixels, pixels),
                                             [](float depth) { return depth > 0; });
    EXPECT_GT(shown, 1000) << "view " << v;
    covered += shown;
  }
  // Snapping its corners to the rasteriser's grid can turn over a back face that is nearly edge-on.
  // On lavapipe these frames have none.
  const std::size_t snapped = device_.is_software() ? 0 : 1 + covered / 10'000;
  EXPECT_LE(changed_pixels(untested, culled), snapped);
  // A driver may round a mesh shader's positions otherwise than a vertex shader's.
  if (way_ == Way::mesh) {
    EXPECT_LE(clearly_changed_pixels(whole, culled), snapped + covered / 1000);
  } else {
    EXPECT_LE(changed_pixels(whole, culled), snapped);
  }
  return static_cast<double>(culled.triangles) / static_cast<double>(triangles_);
}

}  // namespace backcull::test
