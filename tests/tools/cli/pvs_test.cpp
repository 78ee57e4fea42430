// Baked visibility through the command.
#include "cli/workspace.hpp"
#include "layout/file_header.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace backcull::test {
namespace {

class PvsCommand : public Workspace {
 protected:
  using Json = nlohmann::json;

  /// One ball inside another, 4,608 triangles in all.
  void write_balls(const std::string& material = "{}") const {
    write_gltf(
        "m", sphere(24),
        {.nodes = R"([{"name": "outer shell", "mesh": 0}, {"mesh": 0, "scale": [0.5, 0.5, 0.5]}])",
         .material = material});
  }
  void SetUp() override { write_balls(); }

  Outcome bake(Words more = {}) const {
    more.insert(more.begin(), {"bake", "m.gltf", "--pvs", "--pvs-effort", "0.02"});
    return succeed(more);
  }

  Json cull(Words more = {"--eye", "1,2,3"}) const {
    more.insert(more.begin(),
                {"cull", "m.bcull", "--tests", "frustum,backface,pvs,clip", "--json"});
    return Json::parse(succeed(more).out)["views"][0];
  }

  static bool draws_inner(const Json& view) {
    return std::ranges::any_of(view["ranges"], [](const Json& range) { return range[0] == 1; });
  }
};

TEST_F(PvsCommand, BakeReportsWhatItSavesAndMissesAndSkipsOnlyTheSameSettings) {
  EXPECT_TRUE(holds(bake().out, "wrong pixels per million"));
  EXPECT_TRUE(holds(bake().out, "skipped"));
  const Json pvs = Json::parse(bake({"--force", "--json"}).out)["assets"][0]["pvs"];
  EXPECT_LT(pvs["kept"].get<double>(), 0.6 * pvs["kept_without"].get<double>());
  EXPECT_EQ(pvs["bytes"], open("m.bcull").pvs()->data.size());
  EXPECT_TRUE(pvs["wrong_pixels"].is_number());

  EXPECT_FALSE(holds(bake({"--movable", "outer*"}).out, "skipped"));
  EXPECT_FALSE(holds(succeed({"bake", "m.gltf", "--pvs", "--pvs-effort", "0.01"}).out, "skipped"));
  EXPECT_FALSE(holds(succeed({"bake", "m.gltf"}).out, "skipped"));
  EXPECT_EQ(open("m.bcull").pvs(), nullptr);
}

TEST_F(PvsCommand, CullUsesItOnlyWhenAskedAndSaysWhyItIsOff) {
  bake();
  EXPECT_FALSE(draws_inner(cull()));
  EXPECT_EQ(cull()["pvs"], "on");
  EXPECT_GE(cull()["counters"]["rejected_by_pvs"], 2304);
  EXPECT_FALSE(draws_inner(cull({"--eye", "0,1.01,0"})));
  EXPECT_FALSE(draws_inner(cull({"--eye", "1,2,3", "--ortho", "3"})));
  EXPECT_TRUE(draws_inner(
      Json::parse(succeed({"cull", "m.bcull", "--eye", "1,2,3", "--json"}).out)["views"][0]));

  for (const auto& [flags, state] : std::vector<std::pair<Words, std::string>>{
           {{"--eye", "0,0,0.9"}, "no_cell"},
           {{"--eye", "0,0,3", "--near", "2.2"}, "near_plane"},
           {{"--eye", "0,0,3", "--clip-plane", "0,0,-1,0.7"}, "clip_plane"},
           {{"--eye", "0,0,3", "--cull-face", "front"}, "other_side"}}) {
    EXPECT_EQ(cull(flags)["pvs"], state);
    EXPECT_TRUE(draws_inner(cull(flags))) << state;
  }
  EXPECT_TRUE(holds(succeed({"cull", "m.bcull", "--tests", "pvs", "--eye", "0,0,0.9"}).out,
                    "the eye is in no cell"));
  succeed({"bake", "m.gltf"});
  EXPECT_TRUE(
      holds(succeed({"cull", "m.bcull", "--tests", "pvs", "--eye", "0,0,3"}).err, "without --pvs"));
}

TEST_F(PvsCommand, MovableAndSeeThroughPartsReachTheBakerAndAreReported) {
  EXPECT_TRUE(
      holds(bake({"--movable", "outer*"}).err, "2,304 of 4,608 placed triangles are movable"));
  EXPECT_TRUE(draws_inner(cull()));
  EXPECT_TRUE(holds(bake({"--movable", "lid"}).err, "no node, mesh or material is named"));
  EXPECT_FALSE(draws_inner(cull()));
  write_balls(R"({"alphaMode": "MASK"})");
  EXPECT_TRUE(holds(bake().err, "see-through"));
  EXPECT_TRUE(draws_inner(cull()));
}

TEST_F(PvsCommand, AConfigFileAndAViewsFileWork) {
  write("views.json",
        R"([{"eye": [0, 0, 4]}, {"eye": [4, 0, 0], "target": [0, 0.5, 0], "ortho": 3}])");
  write("bake.json", R"({"pvs": true, "pvs-effort": 0.02, "views": "views.json"})");
  succeed({"bake", "m.gltf", "--config", "bake.json"});
  const Json views =
      Json::parse(succeed({"cull", "m.bcull", "--views", "views.json", "--tests", "pvs", "--json"})
                      .out)["views"];
  EXPECT_EQ(views[0]["pvs"], "on");
  EXPECT_EQ(views[1]["pvs"], "on");
  EXPECT_EQ(cull({"--eye", "0,0,-4"})["pvs"], "no_cell");
  EXPECT_TRUE(
      holds(succeed({"verify", "m.bcull", "--view-count", "4"}).out, "wrong pixels per million"));
}

TEST_F(PvsCommand, BadSettingsAreRefusedOrWarnedOf) {
  EXPECT_TRUE(fails({"bake", "m.gltf", "--pvs", "--pvs-effort", "0"}, 2, "--pvs-effort"));
  EXPECT_TRUE(
      fails({"bake", "m.gltf", "--pvs", "--property", "pvs-effort=2"}, 2, "already in use"));
  EXPECT_TRUE(
      holds(succeed({"bake", "m.gltf", "--movable", "a"}).err, "does nothing without --pvs"));
}

TEST_F(PvsCommand, VerifyMeasuresTheWrongPixelsAgainAndFailsOnBitsThatDoNotFit) {
  bake();
  EXPECT_TRUE(
      holds(succeed({"verify", "m.bcull", "--view-count", "4"}).out, "wrong pixels per million"));
  const Asset asset = open("m.bcull");
  // The case, which is first, gets the bits of the box in it.
  const std::span<const std::byte> instances = std::as_bytes(asset.pvs()->instances);
  std::string bytes = read("m.bcull");
  const auto first = bytes.begin() + (instances.data() - asset.bytes().data());
  std::swap_ranges(first, first + sizeof(PvsInstance), first + sizeof(PvsInstance));
  file::seal(std::as_writable_bytes(std::span(bytes)));
  write("bad.bcull", bytes);
  EXPECT_TRUE(fails({"verify", "bad.bcull", "--view-count", "4"}, 1, "does not fit the geometry"));
}

TEST_F(PvsCommand, InspectSuggestsItWhereItPaysAndThenShowsWhatIsNeverSeen) {
  write_obj("ball.obj", sphere(24));
  succeed({"bake", "m.gltf", "ball.obj"});
  EXPECT_TRUE(holds(succeed({"inspect", "m.bcull"}).out, "bake with --pvs"));
  EXPECT_FALSE(holds(succeed({"inspect", "ball.bcull"}).out, "--pvs"));
  succeed({"bake", "ball.obj", "--sides", "double"});
  EXPECT_TRUE(
      Json::parse(succeed({"inspect", "ball.bcull", "--json"}).out)["pvs_advice"].is_string());

  bake();
  const Json report = Json::parse(succeed({"inspect", "m.bcull", "--json"}).out);
  EXPECT_NEAR(report["pvs"]["never_seen"].get<double>(), 2304 + 48, 48);
  EXPECT_EQ(report["meshes"][0]["never_seen"], report["pvs"]["never_seen"]);
  EXPECT_TRUE(report["pvs_advice"].is_null());
  EXPECT_EQ(report["bytes"]["pvs"], open("m.bcull").pvs()->data.size());
  EXPECT_TRUE(holds(succeed({"inspect", "m.bcull"}).out, "Never seen: 2,"));
}

}  // namespace
}  // namespace backcull::test
