// Gates on the figures that do not depend on time, over real models from Debian's packages.
#include "harness/subject.hpp"
#include "support/files.hpp"
#include "support/run_program.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

namespace backcull::tools {
namespace {

const std::string horse = "/usr/share/glmark2/models/horse.3ds";

struct Gate {
  const char* name;
  std::string path;
  double share;        ///< At least.
  double vertex_work;  ///< At most,
  double unculled;     ///< as is this.
};

class Figures : public testing::TestWithParam<Gate> {};

TEST_P(Figures, HoldAtTheDefaultSettings) {
  const Gate& gate = GetParam();
  if (!std::filesystem::exists(gate.path)) GTEST_SKIP() << gate.path << " is not installed";
  const BakedAsset baked = bake_asset(load_model(gate.path), benchmark_options());
  const Asset& asset = baked.asset;
  const Contents contents = contents_of(asset);
  const std::vector<Camera> orbit = orbit_cameras(asset.box(), counted_views);
  const std::vector<Camera> inside = inside_cameras(asset.box(), counted_views);
  const Peer peer = Peer::best(asset, orbit);

  const Tally tally = total(measure_meshes(asset, orbit, {.vertex_work = true}));
  EXPECT_GE(tally.share(), gate.share);
  EXPECT_LE(tally.vertex_work(), gate.vertex_work);
  EXPECT_LE(tally.unculled(), gate.unculled);
  EXPECT_LE(total(measure_meshes(asset, orbit, {.tests = {}})).draws_per_view(),
            static_cast<double>(asset.instances().size()) + ratio(contents.placed_triangles, 300));
  EXPECT_LE(ratio(contents.cluster_bytes, contents.triangles), 2.5);
  EXPECT_LE(total(measure_meshes(asset, inside, {.tests = {}})).kept(),
            0.65 * peer.measure(inside, true).kept());

  BakeOptions free_draws = benchmark_options();
  free_draws.draw_cost = 0;
  const BakedAsset compacted = bake_asset(load_model(gate.path), free_draws);
  const Tally finer = total(measure_meshes(compacted.asset, orbit, {.vertex_work = true}));
  EXPECT_GT(finer.share(), tally.share());
  EXPECT_LT(finer.vertex_work(), tally.vertex_work());
}

// Each gate is a point or two short of what the model gets.
INSTANTIATE_TEST_SUITE_P(
    Installed, Figures,
    testing::Values(
        Gate{"bunny", "/usr/share/glmark2/models/bunny.obj", 0.84, 0.58, 1.05},
        Gate{"horse", horse, 0.67, 0.91, 1.36},
        Gate{"cat", "/usr/share/glmark2/models/cat.3ds", 0.84, 0.63, 1.08},
        Gate{"engine",
             "/usr/share/assimp/models/glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb", 0.87,
             0.65, 1.28},
        Gate{"house", "/usr/share/assimp/models/IFC/AC14-FZK-Haus.ifc", 0.62, 0.94, 1.28}),
    [](const auto& each) { return each.param.name; });

TEST(Peer, VectorisedGivesThePlainLoopsRanges) {
  if (!std::filesystem::exists(horse)) GTEST_SKIP() << horse << " is not installed";
  const BakedAsset baked = bake_asset(load_model(horse), benchmark_options());
  const Peer peer(baked.asset, {.max_triangles = 24});
  std::vector<Camera> cameras = inside_cameras(baked.asset.box(), 8);
  for (const Camera& camera : orbit_cameras(baked.asset.box(), 8)) cameras.push_back(camera);
  test::for_each_target([&](const char* name) {
    for (const Camera& camera : cameras) {
      const PeerView view{clip_from_world(camera), camera.eye};
      std::vector<Range> plain(peer.max_ranges());
      std::vector<Range> vectorised(peer.max_ranges());
      plain.resize(peer.cull(0, view, plain.data()));
      vectorised.resize(peer.cull_vectorised(0, view, vectorised.data()));
      EXPECT_EQ(vectorised, plain) << name;
    }
  });
}

TEST(BenchProgram, PrintsAnObjectPerModelAndNamesABadOne) {
  const test::TempFolder folder;
  const std::string model = folder.write(
      "wedge.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
  const test::Outcome outcome = test::run_backcull({model, "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_TRUE(outcome.out.starts_with("["));
  for (const std::string key : {"\"cull_speedup\": ", "\"bake_time_ratio\": "}) {
    EXPECT_GT(std::stod(outcome.out.substr(outcome.out.find(key) + key.size())), 0) << key;
  }
  const test::Outcome missing = test::run_backcull({folder.file("absent.obj")});
  EXPECT_EQ(missing.status, 1);
  EXPECT_NE(missing.err.find("absent.obj"), std::string::npos);
  EXPECT_EQ(test::run_backcull({"--speed"}).status, 2);
}

}  // namespace
}  // namespace backcull::tools
