// `backcull bake`: settings, batches, skipping and depfiles.
#include "cli/workspace.hpp"
#include "failure.hpp"
#include "support/baking.hpp"

#include <backcull/import.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <chrono>

namespace backcull::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

class Bake : public Workspace {
 protected:
  /// Each model's status, in the order of the inputs.
  Words statuses(Words arguments) const {
    arguments.insert(arguments.begin(), {"bake", "--json"});
    const json report = json::parse(run(arguments).out);
    Words words;
    for (const json& asset : report.at("assets")) words.push_back(asset.at("status"));
    return words;
  }

  /// The command, with these flags, must write what the library does with these options.
  void expect_same_as_library(Words flags, BakeOptions options) const {
    SCOPED_TRACE(testing::PrintToString(flags));
    flags.insert(flags.begin(), {"bake", "m.gltf"});
    succeed(flags);
    const Asset asset = open("m.bcull");
    for (const Property& property : asset.properties()) {
      if (!property.key.starts_with("source")) continue;
      options.properties.emplace_back(property.key, property.value);
    }
    const ImportedModel imported = value_or_throw(import_model(path("m.gltf").string()));
    EXPECT_TRUE(std::ranges::equal(asset.bytes(), *bake(imported.model, options).bytes));
  }
};

TEST_F(Bake, PrintsASummaryAndWritesBesideTheModel) {
  write_obj("art/knot.obj", torus_knot(512));
  const Outcome outcome = succeed({"bake", "art/knot.obj"});
  EXPECT_TRUE(holds(outcome.out, "art/knot.obj -> art/knot.bcull"));
  EXPECT_TRUE(holds(outcome.out, "12,288 triangles"));
  EXPECT_TRUE(holds(outcome.out, "expected share culled: "));
  EXPECT_TRUE(holds(outcome.out, " of the vertex work, "));
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(open("art/knot.bcull").meshes()[0].triangle_count, 12288U);
}

TEST_F(Bake, ExpectsNearlyEveryBackFaceOfABoxToBeCulled) {
  write_obj("box.obj", box(8));
  const json asset = json::parse(succeed({"bake", "box.obj", "--json"}).out).at("assets").at(0);
  EXPECT_GT(asset.at("expected_share"), 0.95);
  // From outside, three to five of the six faces are at the back.
  EXPECT_GT(asset.at("expected_culled"), 0.5);
  EXPECT_LT(asset.at("expected_culled"), 5.0 / 6);
  EXPECT_EQ(asset.at("bytes"), read("box.bcull").size());
  // Its faces share no vertices.
  EXPECT_NEAR(asset.at("expected_vertex_work"), 1 - asset.at("expected_culled").get<double>(),
              0.05);
  EXPECT_GT(asset.at("expected_draws"), 1);
  EXPECT_LE(asset.at("expected_draws"), 3);
  EXPECT_EQ(asset.at("plain_order_triangles"), 0);
}

TEST_F(Bake, SaysThatAMeshWasLeftInPlainOrderEvenWhenItSkipsIt) {
  write_obj("m.obj", torus_knot(16));
  for (const char* status : {"baked", "skipped"}) {
    const Outcome outcome = succeed({"bake", "m.obj", "--draw-cost", "1e6", "--json"});
    EXPECT_TRUE(holds(outcome.err, "384 of 384 triangles are left in plain vertex-cache order"));
    const json asset = json::parse(outcome.out).at("assets").at(0);
    EXPECT_EQ(asset.at("status"), status);
    EXPECT_EQ(asset.at("plain_order_triangles"), 384);
  }
}

// Without --force, this also shows that each setting is part of the hash.
TEST_F(Bake, EveryOptionHasAFlag) {
  write_gltf("m", torus_knot(16), {.morphed = true});
  write("views.json", R"([{"eye": [0, 0, 9]}, {"eye": [1, 2, 3]}])");
  const std::vector<std::pair<Words, BakeOptions>> cases{
      {{"--preset", "meshlets"}, {.preset = Preset::meshlets}},
      {{"--sides", "single"}, {.sides = Sides::single_sided}},
      {{"--sides", "double"}, {.sides = Sides::double_sided}},
      {{"--winding", "cw"}, {.winding = Winding::cw}},
      {{"--rest-pose"}, {.rest_pose = true}},
      {{"--views", "inside"}, {.viewpoints = Viewpoints::inside}},
      {{"--views", "views.json"},
       {.viewpoints = Viewpoints::custom, .eyes = {{0, 0, 9}, {1, 2, 3}}}},
      {{"--draw-cost", "0"}, {.draw_cost = 0}},
      {{"--test-cost", "3.5"}, {.test_cost = 3.5}},
      {{"--max-vertices", "7"}, {.max_vertices = 7}},
      {{"--max-triangles", "5"}, {.max_triangles = 5}},
      {{"--mask-grid", "0"}, {.mask_grid = 0}},
      {{"--meshlets", "--max-vertices", "32"}, {.max_vertices = 32, .meshlets = true}},
      {{"--gpu-clusters"}, {.gpu_clusters = true}},
      {{"--no-geometry"}, {.geometry = false}},
      {{"--property", "a=b=c", "--property", "lod="}, {.properties = {{"a", "b=c"}, {"lod", ""}}}}};
  for (const auto& [flags, options] : cases) {
    expect_same_as_library({}, {});
    expect_same_as_library(flags, options);
  }
}

TEST_F(Bake, ReadsSettingsFromAConfigFileAndFlagsWin) {
  write_gltf("m", torus_knot(16));
  write("settings/path.json", R"([{"eye": [1, 2, 3]}])");
  write("settings/bake.json", R"({"test-cost": 2, "mask_grid": 4, "no-geometry": true,
                                  "rest-pose": false, "views": "path.json", // beside this file
                                  "draw-cost": 7, "property": ["a=1", "b=2"]})");
  BakeOptions options{.viewpoints = Viewpoints::custom,
                      .eyes = {{1, 2, 3}},
                      .test_cost = 2,
                      .mask_grid = 4,
                      .geometry = false,
                      .properties = {{"a", "1"}, {"b", "2"}},
                      .draw_cost = 7};
  expect_same_as_library({"--config", "settings/bake.json"}, options);
  options.mask_grid = 9;
  options.geometry = true;
  expect_same_as_library(
      {"--mask-grid", "9", "--config", "settings/bake.json", "--no-geometry=false"}, options);
}

TEST_F(Bake, NamesTheMistakeInAConfigFile) {
  write_obj("m.obj");
  for (const auto& [text, message] : {std::pair{R"({"side": "single"})", "unknown key \"side\""},
                                      {R"({"output": "m.obj"})", "unknown key \"output\""},
                                      {R"({"mask-grid": 19})", "from 0 to 18"},
                                      {R"({"rest-pose": "perhaps"})", "perhaps"},
                                      {R"({"sides": ["single", "double"]})", "--sides"},
                                      {R"({"sides": null})", "must be a string"},
                                      {"sides = single", "line 1, column 1"}}) {
    write("c.json", text);
    EXPECT_TRUE(fails({"bake", "m.obj", "--config", "c.json"}, 2, "c.json: ")) << text;
    EXPECT_TRUE(fails({"bake", "m.obj", "--config", "c.json"}, 2, message));
  }
  EXPECT_FALSE(fs::exists(path("m.bcull")));
}

TEST_F(Bake, SaysWhatCannotBeCulledAndNamesTheOverride) {
  write_gltf("m", box(), {.material = R"({"doubleSided": true})", .morphed = true});
  const std::string notes = succeed({"bake", "m.gltf", "--quiet"}).err;
  EXPECT_TRUE(holds(notes, "12 of 12 triangles are double-sided"));
  EXPECT_TRUE(holds(notes, "--sides single"));
  EXPECT_TRUE(holds(notes, "12 of 12 triangles are skinned or morphed"));
  EXPECT_TRUE(holds(notes, "--rest-pose"));
  EXPECT_EQ(succeed({"bake", "m.gltf", "--sides", "single", "--rest-pose"}).err, "");
}

TEST_F(Bake, PassesOnTheImportersWarnings) {
  write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nl 1 2\n");
  EXPECT_TRUE(holds(succeed({"bake", "m.obj"}).err, "warning: m.obj: skipped 1 line"));
}

TEST_F(Bake, MirrorsAFolderAndGoesOnPastABadFile) {
  write_obj("art/a.OBJ");
  write("art/b.ply", "ply\nformat ascii 1.0\nelement vertex 3\n");
  write_gltf("art/props/old/c", box());
  write("art/props/notes.txt", "not a model");
  write("art/._a.obj", "what macOS leaves on a foreign disk");
#ifndef _WIN32
  fs::create_directory_symlink("..", path("art/props/loop"));
#endif

  const Outcome outcome = run({"bake", "art", "-o", "out"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(holds(outcome.err, "error: art/b.ply: "));
  EXPECT_TRUE(holds(outcome.out, "3 models: 2 baked, 0 skipped, 1 failed"));
  EXPECT_EQ(files_in("out"), (Words{"a.bcull", "props/old/c.bcull"}));

  const json report = json::parse(run({"bake", "art/", "-o", "out/", "--json"}).out);
  EXPECT_EQ(report.at("skipped"), 2);
  EXPECT_EQ(report.at("failed"), 1);
  EXPECT_TRUE(holds(report.at("assets").at(1).at("error").get<std::string>(), "art/b.ply: "));
  EXPECT_EQ(report.at("assets").at(2).at("output"), "out/props/old/c.bcull");
  EXPECT_EQ(report.at("assets").at(2).at("triangles"), 12);
}

TEST_F(Bake, TellsAnOutputFileFromAnOutputFolder) {
  write_obj("in/a.obj");
  write_obj("in/b.obj");
  succeed({"bake", "in/a.obj", "-o", "out/new/x.bcull"});
  succeed({"bake", "in/a.obj", "-o", "out/slash/"});
  succeed({"bake", "in/b.obj", "-o", "out/new"});
  succeed({"bake", "in/a.obj", "in/b.obj", "./in/a.obj", "-o", "out/many"});
  EXPECT_EQ(files_in("out"),
            (Words{"many/a.bcull", "many/b.bcull", "new/b.bcull", "new/x.bcull", "slash/a.bcull"}));
  EXPECT_TRUE(fails({"bake", "in", "-o", "x.bcull"}, 2, "-o must name a folder"));
  EXPECT_TRUE(fails({"bake", "out"}, 1, "out: the folder holds no model files"));
  EXPECT_TRUE(fails({"bake", "absent.obj"}, 1, "absent.obj: cannot read"));
  EXPECT_TRUE(fails({"bake", "in", "--views", "outside"}, 1, "--views takes around, inside or"));
}

TEST_F(Bake, SkipsByContentAndNotByTime) {
  write_gltf("art/a", box());
  write("art/b.obj", "mtllib b.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  EXPECT_EQ(statuses({"art"}), (Words{"baked", "baked"}));
  write_gltf("art/a", box());
  EXPECT_EQ(statuses({"art", "--threads", "1"}), (Words{"skipped", "skipped"}));
  EXPECT_EQ(statuses({"art", "--force"}), (Words{"baked", "baked"}));

  const fs::file_time_type saved = fs::last_write_time(path("art/a.bin"));
  write_gltf("art/a", flipped(box()));
  fs::last_write_time(path("art/a.bin"), saved);
  EXPECT_EQ(statuses({"art"}), (Words{"baked", "skipped"}));

  write("art/b.mtl", "newmtl late\n");
  EXPECT_EQ(statuses({"art"}), (Words{"skipped", "baked"}));

  std::string damaged = read("art/a.bcull");
  damaged[damaged.size() / 2] ^= 1;
  write("art/a.bcull", damaged);
  EXPECT_EQ(statuses({"art"}), (Words{"baked", "skipped"}));

  fs::remove(path("art/a.bin"));
  EXPECT_EQ(statuses({"art"}), (Words{"failed", "skipped"}));
}

TEST_F(Bake, GivesTheSameBytesAnywhereAndAtAnyThreadCount) {
  for (const std::string folder : {"here", "some/where else"}) {
    write_gltf(folder + "/a", torus_knot(256));
    write_obj(folder + "/b.obj", torus_knot(32));
  }
  succeed({"bake", "./here", "-o", "one", "--threads", "1"});
  succeed({"bake", path("some/where else").string(), "-o", path("two").string(), "--threads", "5",
           "--memory", "1"});
  EXPECT_TRUE(read("one/a.bcull") == read("two/a.bcull"));
  EXPECT_TRUE(read("one/b.bcull") == read("two/b.bcull"));
  EXPECT_EQ(statuses({"some/where else", "-o", "one"}), (Words{"skipped", "skipped"}));
}

TEST_F(Bake, ListsEveryFileReadInTheDepfile) {
  write_gltf("my art/$1 #2/a", box());
  write("b.obj", "mtllib b.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  write("b.mtl", "newmtl m\n");
  write("c.json", "{}");
  const std::string expected =
      R"(out/a.bcull: my\ art/$$1\ \#2/a.gltf my\ art/$$1\ \#2/a.bin c.json
out/b.bcull: b.obj b.mtl c.json
b.mtl:
c.json:
my\ art/$$1\ \#2/a.bin:
)";
  for (const std::string status : {"baked", "skipped"}) {
    EXPECT_EQ(statuses({"my art/$1 #2/a.gltf", "b.obj", "-o", "out", "--config", "c.json",
                        "--depfile", "deps/" + status}),
              (Words{status, status}));
    EXPECT_EQ(read("deps/" + status), expected);
  }
}

TEST_F(Bake, LeavesASkippedOutputNoOlderThanItsInputsForBuildTools) {
  write_obj("m.obj");
  succeed({"bake", "m.obj"});
  fs::last_write_time(path("m.bcull"), fs::last_write_time(path("m.obj")) - std::chrono::hours(1));
  EXPECT_EQ(statuses({"m.obj", "--depfile", "m.d"}), Words{"skipped"});
  EXPECT_TRUE(fs::last_write_time(path("m.bcull")) >= fs::last_write_time(path("m.obj")));
}

#ifndef _WIN32  // It has no such names.
TEST_F(Bake, KeepsAnOddFileNameAsText) {
  const std::string name = "a\"\\\x1b[2J\n\xff.obj";
  write_obj(name);
  const Outcome outcome = succeed({"bake", name});
  EXPECT_TRUE(holds(outcome.out, R"(a"\\x1b[2J\x0a\xff.obj)"));
  const json report = json::parse(succeed({"bake", name, "--json"}).out);
  EXPECT_EQ(report.at("assets").at(0).at("input"), "a\"\\\x1b[2J\n\uFFFD.obj");
  EXPECT_EQ(report.at("skipped"), 1);
}
#endif

}  // namespace
}  // namespace backcull::test
