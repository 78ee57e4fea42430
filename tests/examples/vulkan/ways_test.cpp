// Each way to cull on the GPU, drawn by Vulkan.
#include "fixture.hpp"
#include "support/made_up_pvs.hpp"
#include "support/shapes.hpp"

#include <backcull/import.hpp>

#include <algorithm>
#include <cmath>

#include "twin_spirv.h"

namespace backcull::test {
namespace {

const BakeOptions meshlet_preset{.preset = Preset::meshlets};
constexpr Vector3 middle{7.5, 7.5, 0};

/// The part of all triangles that the CPU keeps for any of the cameras, one at a time.
double kept_on_cpu(const Asset& asset, const std::vector<Matrix4>& cameras,
                   const Tests& tests = {}) {
  double kept = 0;
  double all = 0;
  for (const Instance& instance : asset.instances()) {
    const Mesh& mesh = asset.meshes()[instance.mesh];
    std::vector<bool> any(mesh.triangle_count);
    for (const Matrix4& matrix : cameras) {
      for (const auto [first, count] :
           cull_ranges(mesh, vulkan::view_of(matrix, tests), instance.world_from_object)) {
        std::fill_n(any.begin() + first, count, true);
      }
    }
    kept += static_cast<double>(std::count(any.begin(), any.end(), true));
    all += mesh.triangle_count;
  }
  return kept / all;
}

TEST_P(Ways, DrawTheUnculledPictureOfMirroredAndDoubleSidedInstances) {
  const Baked baked = bake(mixed_crowd(24), meshlet_preset);
  const FrameCheck check(*device, baked.asset, {.way = GetParam()});
  for (const Matrix4& view :
       {camera({3, 9, 22}, middle), camera({9, 2, -26}, middle), camera({6, 6, 3}, {9, 9, -2}),
        camera({20, 12, 25}, middle, {.ortho = 24, .near = 1, .far = 80})}) {
    const double kept = check.kept({view});
    EXPECT_LT(kept, 0.9);
    EXPECT_LT(kept, kept_on_cpu(baked.asset, {view}) + 0.01);
  }
}

TEST_P(Ways, ApplyEachTestByItself) {
  const Baked baked = bake(mixed_crowd(16), meshlet_preset);
  const FrameCheck check(*device, baked.asset, {.way = GetParam()});
  const Matrix4 view = camera({4, 5, 9}, {5, 5, 0});
  const double by_frustum = check.kept({view}, {.backface = false});
  const double by_facing = check.kept({view}, {.frustum = false});
  EXPECT_NEAR(by_frustum, kept_on_cpu(baked.asset, {view}, {.backface = false}), 0.01);
  EXPECT_LT(std::max(by_frustum, by_facing), 0.9);
  EXPECT_LT(check.kept({view}), 0.95 * std::min(by_frustum, by_facing));
}

TEST_P(Ways, FollowClockwiseMeshes) {
  Model model = mixed_crowd(8);
  for (ModelMesh& mesh : model.meshes) mesh = flipped(mesh);
  const Baked baked = bake(model, {.preset = Preset::meshlets, .winding = Winding::cw});
  EXPECT_LT(
      FrameCheck(*device, baked.asset, {.way = GetParam()}).kept({camera({7, 3, 16}, {7, 3, 0})}),
      0.9);
}

TEST_P(Ways, RejectMostBackFacesOfAScan) {
  const auto imported = import_model("/usr/share/glmark2/models/bunny.obj");
  if (!imported) GTEST_SKIP() << imported.error().message;
  const Baked baked =
      bake(imported->model,
           GetParam() == Way::mesh ? meshlet_preset : BakeOptions{.gpu_clusters = true});
  const FrameCheck check(*device, baked.asset, {.way = GetParam()});
  for (const Vector3& eye : {Vector3{0.4, 0.5, 2.5}, {-2, 1.5, -1}, {0.3, -2.4, 0.6}}) {
    EXPECT_LT(check.kept({camera(eye)}), 0.62);
  }
}

TEST_P(Ways, KeepWhatEitherEyeSeesAndLittleMore) {
  const Baked baked = bake(mixed_crowd(16), meshlet_preset);
  const FrameCheck mono(*device, baked.asset, {.way = GetParam()});
  const FrameCheck stereo(*device, baked.asset, {.way = GetParam(), .views = 2});
  const Matrix4 left = camera({4.6, 5, 8}, {4, 5, 0});
  const Matrix4 right = camera({5.4, 5, 8}, {6, 5, 0});
  const double larger = std::max(mono.kept({left}), mono.kept({right}));
  const double both = stereo.kept({left, right});
  EXPECT_GT(both, larger);
  EXPECT_LT(both, kept_on_cpu(baked.asset, {left, right}) + 0.01);
  EXPECT_EQ(stereo.kept({right, left}), both);
  EXPECT_EQ(stereo.kept({left, left}), mono.kept({left}));
}

TEST_P(Ways, DrawTheLayersOfAShadowMapInOnePass) {
  const Baked baked = bake(mixed_crowd(16), meshlet_preset);
  std::vector<Matrix4> cascades;
  for (const double x : {0.0, 5.0, 10.0, 15.0}) {
    cascades.push_back(camera({x + 1, 8, 20}, {x, 5, 0}, {.ortho = 6, .near = 1, .far = 40}));
  }
  const FrameCheck check(*device, baked.asset,
                         {.way = GetParam(), .views = 4, .cull_face = Face::front});
  EXPECT_LT(check.kept(cascades), 0.4);
}

TEST_P(Ways, DrawMoreJobsThanFitOneRow) {
  Model model{.meshes = {box(1)}};
  for (std::uint32_t i = 0; i < 1100; ++i) {
    model.instances.push_back({"", 0, translation({3.0 * (i % 33), 3 * std::floor(i / 33.0), 0})});
  }
  const Baked baked =
      bake_finely(model, {.max_triangles = 2, .meshlets = true, .gpu_clusters = true});
  const FrameCheck check(*device, baked.asset, {.way = GetParam()});
  EXPECT_LE(check.kept({camera({48, 50, 95}, {48, 50, 0})}), 0.5);
}

TEST_P(Ways, HaveRoomWhenEveryOtherClusterSurvives) {
  // Each square is followed by its own back.
  ModelMesh sheets;
  for (std::uint32_t i = 0; i < 101; ++i) {
    const ModelMesh square =
        transformed(grid(1), translation({2.5 * (i % 10), 2.5 * std::floor(i / 10.0), 0}));
    sheets = merged(sheets, i % 2 == 0 ? square : flipped(square));
  }
  const Baked baked = bake_finely(
      sheets,
      {.max_triangles = 2, .meshlets = true, .gpu_clusters = true, .keep_order = KeepOrder::all});
  const FrameCheck check(*device, baked.asset, {.way = GetParam()});
  EXPECT_EQ(check.kept({camera({11, 12, 30}, {11, 12, 0})}), 51 / 101.0);
}

TEST_P(Ways, DrawNothingWhenNothingIsInView) {
  const Baked baked = bake(mixed_crowd(4), meshlet_preset);
  const vulkan::Renderer renderer(*device, baked.asset, {.way = GetParam(), .size = {8, 8}});
  EXPECT_GT(renderer.draw(std::array{camera({5, 0, 20}, {5, 0, 0})}).triangles, 0U);
  EXPECT_EQ(renderer.draw(std::array{camera({5, 0, 20}, {5, 0, 30})}).triangles, 0U);
  EXPECT_EQ(std::ranges::max(renderer.target().depths()), 0);
}

using MeshShaders = VulkanTest;

TEST_F(MeshShaders, EmitOnlyTheSurvivingRunsOrWholeMeshletsThatHaveNone) {
  if (const std::string why = obstacle(Way::mesh); !why.empty()) GTEST_SKIP() << why;
  const Baked baked = bake(mixed_crowd(12), meshlet_preset);
  std::vector<Mesh> without_runs(baked.asset.meshes().begin(), baked.asset.meshes().end());
  for (Mesh& mesh : without_runs) mesh.meshlet_runs = {};
  const FrameCheck runs(*device, baked.asset, {.way = Way::mesh});
  const FrameCheck meshlets(*device, baked.asset, {.way = Way::mesh, .meshes = without_runs});
  const FrameCheck commands(*device, baked.asset, {.way = Way::count});
  for (const Matrix4& view : {camera({3, 9, 18}, middle), camera({12, 1, -14}, middle)}) {
    const double whole_meshlets = meshlets.kept({view});
    EXPECT_EQ(whole_meshlets, commands.kept({view}));
    EXPECT_LT(runs.kept({view}), 0.92 * whole_meshlets);
  }
}

using Compaction = VulkanTest;

TEST_F(Compaction, NeedsNoOptionalFeature) {
  if (const std::string why = obstacle(Way::compact); !why.empty()) GTEST_SKIP() << why;
  open_without({"multiDrawIndirect", "drawIndirectFirstInstance", "drawIndirectCount", "taskShader",
                "meshShader", "meshShaderQueries"});
  const Baked baked = bake_finely(mixed_crowd(12), {.gpu_clusters = true});
  const Matrix4 view = camera({3, 9, 18}, middle);
  EXPECT_NEAR(FrameCheck(*device, baked.asset, {.way = Way::compact}).kept({view}),
              kept_on_cpu(baked.asset, {view}), 0.02);
}

using Hlsl = VulkanTest;

TEST_F(Hlsl, DrawsWhatGlslDoesForTwoViewsWithBakedVisibility) {
  if (const std::string why = obstacle(Way::count); !why.empty()) GTEST_SKIP() << why;
  const Baked baked = bake_finely(mixed_crowd(12), {.gpu_clusters = true, .pvs = made_up_pvs()});
  vulkan::RendererOptions options{.size = {96, 96}, .views = 2};
  const vulkan::Renderer glsl(*device, baked.asset, options);
  options.shaders.cull = twin_spirv;
  const vulkan::Renderer hlsl(*device, baked.asset, options);

  const std::array views{camera({3, 9, 28}, middle), camera({30, 4, 9}, middle)};
  const auto exact = glsl.draw(views).triangles;
  const auto seen = glsl.draw(views, {.pvs = true}).triangles;
  EXPECT_LT(seen, exact);
  EXPECT_EQ(hlsl.draw(views).triangles, exact);
  EXPECT_EQ(hlsl.draw(views, {.pvs = true}).triangles, seen);
  EXPECT_TRUE(hlsl.target().depths() == glsl.target().depths());
}

}  // namespace
}  // namespace backcull::test
