// `backcull inspect`, run as a program.
#include "failure.hpp"
#include "fixture.hpp"
#include "support/oracle.hpp"
#include "views/camera.hpp"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>
#include <sstream>

namespace backcull::test {
namespace {

using Json = nlohmann::json;
using Codes = std::set<std::string>;

bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

Json json_of(const InspectedFile& file, std::vector<std::string> options = {}) {
  options.emplace_back("--json");
  const Outcome outcome = file.inspect(options);
  EXPECT_EQ(outcome.status, 0) << outcome;
  return Json::parse(outcome.out);
}

Codes advice_codes(const Json& mesh) {
  Codes codes;
  for (const Json& advice : mesh.at("advice")) codes.insert(advice.at("code").get<std::string>());
  return codes;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

TEST(Inspect, CountsEachMeshOnceAndAccountsForEveryByte) {
  const InspectedFile file(mixed_scene());
  const Json json = json_of(file);
  std::size_t clusters = 0;
  std::size_t cluster_bytes = 0;
  for (const Mesh& mesh : file.baked.asset.meshes()) {
    clusters += mesh.cluster_count;
    cluster_bytes += mesh.cull_data.size();
  }
  EXPECT_EQ(json.at("triangles"), 6144 + 576 + 48);
  EXPECT_EQ(json.at("instances"), 4);
  EXPECT_EQ(json.at("clusters"), clusters);
  EXPECT_EQ(json.at("cluster_bytes"), cluster_bytes);
  EXPECT_GE(json.at("hierarchy_depth"), 1);
  EXPECT_EQ(json.at("settings").size(), file.baked.asset.properties().size());

  std::size_t bytes = 0;
  for (const Json& section : json.at("bytes")) bytes += section.get<std::size_t>();
  EXPECT_EQ(bytes, file.baked.bytes->size());
  for (const Json& bin : json.at("cluster_sizes")) {
    clusters -= bin.at("clusters").get<std::size_t>();
  }
  EXPECT_EQ(clusters, 0U);
}

TEST(Inspect, ReportsTheShareThatTheOracleFinds) {
  const InspectedFile file(model_of(torus_knot(64)), {.draw_cost = 0});
  double back_faces = 0;
  double rejected = 0;
  double draws = 0;
  for (const tools::Camera& camera : tools::orbit_cameras(file.baked.asset.box(), 64)) {
    const ViewOptions view{.clip_from_world = clip_from_world(camera), .tests = {.frustum = false}};
    for (const Verdict& verdict : judge(file.baked.mesh(), view)) back_faces += verdict.facing < 0;
    const std::vector<Range> ranges = cull_ranges(file.baked.mesh(), View(view));
    rejected += static_cast<double>(file.baked.mesh().triangle_count - triangles_in(ranges));
    draws += static_cast<double>(ranges.size());
  }
  const Json stages = json_of(file).at("stages");
  EXPECT_NEAR(stages.at("clusters").at("share"), rejected / back_faces, 1e-4);
  EXPECT_EQ(stages.at("clusters").at("draws"), draws / 64);
  EXPECT_GT(stages.at("masks").at("share"), stages.at("clusters").at("share"));
  EXPECT_NEAR(stages.at("exact").at("share"), 1, 0.01);
  EXPECT_NEAR(stages.at("ideal").at("kept"), 1 - back_faces / (64 * 1536), 1e-4);
  EXPECT_NE(json_of(file, {"--views", "inside"}).at("stages"), stages);
}

TEST(Inspect, ReportsWhatTheRunsOfMeshletsAdd) {
  const Model model = model_of(torus_knot(64));
  EXPECT_FALSE(json_of(InspectedFile(model)).at("stages").contains("runs"));
  const Json json = json_of(InspectedFile(model, {.preset = Preset::meshlets}));
  EXPECT_EQ(json.at("bytes").at("meshlet_runs"), 128 * json.at("clusters").get<int>());
  const Json& stages = json.at("stages");
  const Json& runs = stages.at("runs");
  const double share = runs.at("share");
  EXPECT_GT(share, stages.at("clusters").at("share").get<double>() + 0.1);
  // All that they reject are back faces.
  EXPECT_NEAR(1 - runs.at("kept").get<double>(),
              share * (1 - stages.at("ideal").at("kept").get<double>()), 1e-9);
  EXPECT_TRUE(runs.at("draws").is_null());
}

TEST(Inspect, TheIdealKeepsNoTriangleWithoutArea) {
  Model model = model_of(sphere(8));
  model.instances.push_back({.world_from_object = translation({3, 0, 0})});
  const Json json = json_of(InspectedFile(model));
  EXPECT_EQ(json.at("surface").at("zero_area_triangles"), 32);
  const Json& stages = json.at("stages");
  EXPECT_NEAR(stages.at("ideal").at("kept"), stages.at("exact").at("kept"), 1e-3);
}

TEST(Inspect, MeasuresTheViewsThatTheFileWasBakedFor) {
  const InspectedFile file(model_of(box(2)), {.viewpoints = Viewpoints::inside});
  EXPECT_EQ(json_of(file).at("views").at("kind"), "inside");
  EXPECT_EQ(json_of(file, {"--views", "around"}).at("views").at("kind"), "orbit");
}

TEST(Inspect, ItsAdviceOnShareRaisesTheShare) {
  const Model model = model_of(torus_knot(32));
  const auto check = [&](const BakeOptions& before, std::string_view advice,
                         const BakeOptions& after) {
    const InspectedFile file(model, before);
    EXPECT_TRUE(has(file.inspect().out, advice)) << file.inspect();
    const auto share = [](const InspectedFile& baked) -> double {
      return json_of(baked).at("stages").at("clusters").at("share");
    };
    EXPECT_GT(share(InspectedFile(model, after)), share(file) + 0.1);
  };
  check({.test_cost = 20}, "--test-cost below 20 or a --draw-cost below 25",
        {.test_cost = 1, .draw_cost = 0});
  check({.preset = Preset::meshlets}, "lower --max-triangles",
        {.preset = Preset::meshlets, .max_triangles = 16});
}

TEST(Inspect, PutsTheWorstMeshFirstAndSaysWhy) {
  Model model = mixed_scene();
  model.meshes[0] = box(8);
  const InspectedFile file(model);
  const Json json = json_of(file);
  EXPECT_EQ(json.at("uncullable").at("double_sided"), 576);
  EXPECT_EQ(json.at("uncullable").at("deforming"), 48);
  const Json& meshes = json.at("meshes");
  EXPECT_EQ(meshes.at(0).at("name"), "ball");
  EXPECT_TRUE(advice_codes(meshes.at(0)).contains("double_sided"));
  EXPECT_EQ(advice_codes(meshes.at(1)), Codes{"deforming"});
  EXPECT_EQ(advice_codes(meshes.at(2)), Codes{});

  const Outcome text = file.inspect({"--top", "1"});
  EXPECT_TRUE(has(text.out, "#1 \"ball\"") && has(text.out, "--sides single")) << text;
  EXPECT_TRUE(has(text.out, "and 2 more") && !has(text.out, "--rest-pose")) << text;
}

TEST(Inspect, GivesAVerdictWithTheMainReason) {
  const auto verdict = [](const BakeOptions& options) {
    return json_of(InspectedFile(model_of(sphere(32)), options)).at("verdict").get<std::string>();
  };
  EXPECT_TRUE(verdict({}).starts_with("Worth baking"));
  EXPECT_TRUE(verdict({.sides = Sides::double_sided}).ends_with("double-sided."));
}

TEST(Inspect, ItsVerdictWeighsTheDraws) {
  const Json few = json_of(InspectedFile(model_of(soup(2000))));
  const Json many = json_of(InspectedFile(model_of(soup(2000)), {.test_cost = 0, .draw_cost = 0}));
  EXPECT_TRUE(few.at("verdict").get<std::string>().starts_with("Worth baking:"));
  EXPECT_TRUE(has(many.at("verdict").get<std::string>(), "only for a compacted index buffer"));
  EXPECT_TRUE(advice_codes(many.at("meshes").at(0)).contains("many_draws"));
  EXPECT_NEAR(many.at("unculled"), 1, 0.01);
}

TEST(Inspect, SaysWhichMeshesAreInPlainOrder) {
  const InspectedFile file(model_of(torus_knot(32)), {.draw_cost = 1e6});
  const Json mesh = json_of(file).at("meshes").at(0);
  EXPECT_EQ(mesh.at("plain_order"), true);
  EXPECT_TRUE(advice_codes(mesh).contains("plain_order"));
  EXPECT_EQ(json_of(InspectedFile(model_of(sphere(32)))).at("meshes").at(0).at("plain_order"),
            false);
}

TEST(Inspect, BlamesClustersThatNeverFaceAway) {
  const Json json = json_of(InspectedFile(model_of(soup(256)), {.test_cost = 1e6}));
  EXPECT_GT(json.at("uncullable").at("always_facing"), 200);
  EXPECT_TRUE(advice_codes(json.at("meshes").at(0)).contains("low_share"));
}

TEST(Inspect, WarnsOfBadWindingOnStandardError) {
  EXPECT_EQ(InspectedFile(model_of(box(4))).inspect().err, "");
  const Outcome inside_out = InspectedFile(model_of(flipped(box(4)))).inspect();
  EXPECT_EQ(inside_out.status, 0);
  EXPECT_TRUE(has(inside_out.err, "inside out") && has(inside_out.err, "--winding cw"));

  ModelMesh mesh = box(4);
  std::swap(mesh.indices[0], mesh.indices[1]);
  EXPECT_TRUE(has(InspectedFile(model_of(mesh)).inspect().err, "inconsistent across 3 edges"));
  EXPECT_EQ(InspectedFile(model_of(mesh), {.sides = Sides::double_sided}).inspect().err, "");
}

TEST(Inspect, MinShareFailsTheJobAfterReporting) {
  const InspectedFile file(model_of(torus_knot(64)), {.draw_cost = 0});
  const double share = json_of(file).at("stages").at("clusters").at("share");
  EXPECT_EQ(file.inspect({"--min-share", std::to_string(share - 0.001)}).status, 0);
  const Outcome low = file.inspect({"--json", "--min-share", std::to_string(share + 0.001)});
  EXPECT_EQ(low.status, 1);
  EXPECT_TRUE(has(low.err, "asset.bcull") && has(low.err, "below --min-share")) << low;
  EXPECT_TRUE(Json::accept(low.out));
}

TEST(Inspect, SaysWhatAFileWithoutGeometryCannotTell) {
  const InspectedFile bare(mixed_scene(), {.geometry = false});
  const Json json = json_of(bare, {"--clusters", "--html", bare.folder.file("page.html")});
  const Json whole = json_of(InspectedFile(mixed_scene())).at("stages").at("clusters");
  const Json& stage = json.at("stages").at("clusters");
  EXPECT_TRUE(stage.at("share").is_null() && stage.at("vertex_work").is_null());
  EXPECT_EQ(stage.at("kept"), whole.at("kept"));
  EXPECT_EQ(stage.at("draws"), whole.at("draws"));
  EXPECT_TRUE(json.at("surface").is_null());
  EXPECT_TRUE(has(bare.inspect().out, "no geometry"));
  EXPECT_EQ(bare.inspect({"--min-share", "0"}).status, 1);
}

TEST(Inspect, ListsTheSameClustersInCsvAndJson) {
  const InspectedFile file(model_of(torus_knot(32)));
  const std::string csv = file.folder.file("clusters.csv");
  const Json list = json_of(file, {"--clusters", "--csv", csv}).at("meshes")[0].at("cluster_list");
  const std::vector<Cluster> clusters = value_or_throw(list_clusters(file.baked.mesh()));
  const std::vector<std::string> lines = split(read_file(csv), '\n');
  const std::vector<std::string> header = split(lines.at(0), ',');
  ASSERT_EQ(list.size(), clusters.size());
  ASSERT_EQ(lines.size(), clusters.size() + 1);
  for (std::size_t c = 0; c < clusters.size(); ++c) {
    const Json& entry = list[c];
    EXPECT_EQ(entry.at("n"), Json(clusters[c].n));
    EXPECT_EQ(entry.at("m"), Json(clusters[c].m));
    EXPECT_EQ(entry.at("origin"), Json(clusters[c].origin));
    EXPECT_EQ(entry.at("d"), clusters[c].d_min);
    EXPECT_EQ(entry.at("triangles"), clusters[c].range.triangle_count);
    const std::vector<std::string> row = split(lines[c + 1], ',');
    ASSERT_EQ(row.size(), header.size());
    for (std::size_t i = 3; i < row.size(); ++i) {
      const std::string& key = header[i];
      const Json& value = entry.contains(key)
                              ? entry[key]
                              : entry.at(key.substr(0, key.size() - 2)).at(key.back() - 'x');
      ASSERT_EQ(value, std::stod(row[i])) << key;
    }
  }
}

TEST(Inspect, NamesStayText) {
  Model model = model_of(flipped(box(2)));
  model.meshes[0].name = "=1+\"a\",\n\x1b[2J\u009b</script>/*DATA*/{}";
  const InspectedFile file(model, {.properties = {{"note\x1b", "\x1b[2J</script>"}}});
  const std::string csv = file.folder.file("clusters.csv");
  const std::string page = file.folder.file("page.html");
  const Outcome text = file.inspect({"--csv", csv, "--html", page});
  ASSERT_EQ(text.status, 0) << text;
  for (const std::string& output :
       {text.out, text.err, read_file(csv), read_file(page), file.inspect({"--json"}).out}) {
    EXPECT_TRUE(has(output, "[2J"));
    EXPECT_FALSE(has(output, "\x1b") || has(output, "\u009b"));
  }
  EXPECT_EQ(json_of(file).at("meshes")[0].at("name"), model.meshes[0].name);
  EXPECT_TRUE(has(read_file(csv), "\n0,\"'=1+\"\"a\"\","));
  EXPECT_FALSE(has(read_file(page), "[2J</script>") || has(read_file(page), "</script>/*"));
}

TEST(Inspect, CopesWithMeshesThatHaveNoAreaOrNoPlace) {
  ModelMesh point;
  add_triangle(point, {1, 1, 1}, {1, 1, 1}, {1, 1, 1});
  const InspectedFile file(Model{.meshes = {point, box()}, .instances = {{.mesh = 0}}});
  const std::string csv = file.folder.file("clusters.csv");
  const Json json = json_of(file, {"--csv", csv, "--html", file.folder.file("page.html")});
  EXPECT_EQ(json.at("surface").at("zero_area_triangles"), 1);
  EXPECT_EQ(advice_codes(json.at("meshes").at(1)), Codes{"unplaced"});
  EXPECT_FALSE(has(read_file(csv), "nan") || has(file.inspect().out, "nan"));
}

TEST(Inspect, RefusesWrongUsage) {
  const InspectedFile file(model_of(box()));
  const std::vector<std::vector<std::string>> cases{
      {"--min-share", "70"}, {"--min-share", "nan"}, {"--min-share", ""},   {"--near-field", "0"},
      {"--views", "above"},  {"--top", "-1"},        {"--html", file.path}, {"--csv", file.path},
      {"--html", ""},        {"--clusters"}};
  for (const auto& options : cases) EXPECT_EQ(file.inspect(options).status, 2) << options[0];
  EXPECT_EQ(read_file(file.path).size(), file.baked.bytes->size());
}

TEST(Inspect, NamesTheFileThatItCannotReadOrWrite) {
  const InspectedFile file(model_of(box()));
  for (const Outcome& outcome :
       {run_backcull({"inspect", file.folder.write("culprit", "v 0 0 0\n")}),
        run_backcull({"inspect", file.folder.file("absent/culprit")}),
        file.inspect({"--html", file.folder.file("culprit/page.html")})}) {
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(has(outcome.err, "culprit") && outcome.out.empty()) << outcome;
  }
}

TEST(Inspect, SamplesACrowdSaysSoAndComesCloseToTheWholeFigures) {
  Model model{.meshes = {sphere(5), box(2)}, .instances = {{.mesh = 1}}};
  for (int i = 0; i < 2400; ++i) {
    const Matrix4 place = translation({3. * (i % 50), 0, 0.06 * i});
    model.instances.push_back({.world_from_object = product(place, rotation({1, 2, 3}, i))});
  }
  const InspectedFile file(model, {.test_cost = 1, .mask_grid = 0});
  const Json whole = json_of(file, {"--no-sampling"});
  const Json sampled = json_of(file);
  EXPECT_TRUE(whole.at("sampled").is_null());
  EXPECT_LT(sampled.at("sampled").at("instances"), 2000);
  EXPECT_EQ(sampled.at("instances"), 2401);
  for (const char* figure : {"share", "kept", "draws", "vertex_work"}) {
    const auto of = [&](const Json& json) -> double {
      return json.at("stages").at("clusters").at(figure);
    };
    EXPECT_NEAR(of(sampled) / of(whole), 1, 0.01) << figure;
  }
  // The mesh that is placed once is not passed over.
  EXPECT_EQ(sampled.at("meshes").at(1).at("stages").at("clusters").at("draws"),
            whole.at("meshes").at(1).at("stages").at("clusters").at("draws"));
  EXPECT_TRUE(has(file.inspect().out, " of 2,401 instances"));
  EXPECT_TRUE(json_of(InspectedFile(mixed_scene())).at("sampled").is_null());
}

}  // namespace
}  // namespace backcull::test
