// The commands on skinned and morphed meshes. tests/preprocess/export/pose.test.js has glTF files.
#include "cli/workspace.hpp"
#include "failure.hpp"
#include "layout/file_header.hpp"
#include "maths/glm_bridge.hpp"
#include "measure/tally.hpp"

#include <backcull/bake.hpp>

#include <glm/ext/matrix_transform.hpp>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <sstream>

namespace backcull::test {
namespace {

using PoseJson = nlohmann::json;
using PosedTriangle = std::array<glm::dvec3, 3>;

glm::dmat4 shift(double x, double y, double z) {
  return glm::translate(glm::dmat4(1), {x, y, z});
}

/// The joint "top", which is bound at y = 1, takes over from "root" as y rises. Target 0 widens it,
/// and target 1 moves nothing.
ModelMesh rigged_knot() {
  ModelMesh mesh = torus_knot(96);
  mesh.name = "knot";
  mesh.deforming = true;
  mesh.morph_weights = {0.25, 0};
  mesh.skin = {.influences = 2, .joints = {{"root"}, {"top", from_glm(shift(0, -1, 0))}}};
  ModelAttribute target{Semantic::morph_position, 0, 3};
  for (std::size_t i = 0; i < mesh.positions.size(); i += 3) {
    const float top = std::clamp(mesh.positions[i + 1] + 0.5F, 0.0F, 1.0F);
    mesh.skin.joint_indices.insert(mesh.skin.joint_indices.end(), {0, 1});
    mesh.skin.weights.insert(mesh.skin.weights.end(), {1 - top, top});
    target.values.insert(target.values.end(), {mesh.positions[i] / 2, 0, 0});
  }
  mesh.attributes = {target};
  return mesh;
}

std::vector<PosedTriangle> knot_in_pose(const glm::dmat4& root, const glm::dmat4& top,
                                        double widening) {
  const ModelMesh mesh = rigged_knot();
  std::vector<PosedTriangle> triangles(mesh.indices.size() / 3);
  for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
    const std::size_t v = mesh.indices[i];
    glm::dvec4 point(glm::make_vec3(&mesh.positions[3 * v]), 1);
    point.x *= 1 + widening / 2;
    triangles[i / 3][i % 3] = double{mesh.skin.weights[2 * v]} * (root * point) +
                              double{mesh.skin.weights[2 * v + 1]} * (top * point);
  }
  return triangles;
}

class Posed : public Workspace {
 protected:
  void SetUp() override { bake({.meshes = {rigged_knot()}, .instances = {{.name = "dancer"}}}); }

  void bake(const Model& model, const BakeOptions& options = {.draw_cost = 0}) const {
    const std::vector<std::byte> bytes = value_or_throw(bake_model(model, options));
    write("m.bcull", {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }

  /// Both joints turn, and the whole knot moves far from where it was baked.
  PoseJson far_pose() const {
    return {{"joints", {{"root", from_glm(root).elements}, {"top", from_glm(top).elements}}},
            {"weights", {{"knot", {-0.5, 1}}}}};
  }
  std::vector<PosedTriangle> far_knot() const {
    return knot_in_pose(root, top * shift(0, -1, 0), -0.5);
  }

  Words command(const PoseJson& pose, const Words& more = {}) const {
    write("p.json", pose.dump());
    Words words{"cull", "m.bcull", "--pose", "p.json", "--eye", "52,3,6", "--json"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }
  PoseJson cull(const PoseJson& pose, const Words& more = {}) const {
    return PoseJson::parse(succeed(command(pose, more)).out).at("views").at(0);
  }

  std::vector<PosedTriangle> kept(const PoseJson& pose, Words more = {}) const {
    more.insert(more.end(), {"--obj", "kept.obj"});
    cull(pose, more);
    std::vector<glm::dvec3> points;
    std::vector<PosedTriangle> triangles;
    std::istringstream text(read("kept.obj"));
    for (std::string word; text >> word;) {
      if (word != "v" && word != "f") continue;
      glm::dvec3 v;
      text >> v.x >> v.y >> v.z;
      const auto at = [&](double number) {
        return points.at(static_cast<std::size_t>(number) - 1);
      };
      if (word == "v") points.push_back(v);
      if (word == "f") triangles.push_back({at(v.x), at(v.y), at(v.z)});
    }
    return triangles;
  }

  /// Those of `wanted` that `found` lacks, with their winding.
  static std::ptrdiff_t missing(const std::vector<PosedTriangle>& wanted,
                                const std::vector<PosedTriangle>& found) {
    return std::ranges::count_if(wanted, [&](const PosedTriangle& a) {
      return std::ranges::none_of(found, [&](const PosedTriangle& b) {
        for (std::size_t turn = 0; turn < 3; ++turn) {
          const auto same = [&](std::size_t k) {
            return glm::distance(a[k], b[(k + turn) % 3]) < 1e-11;
          };
          if (same(0) && same(1) && same(2)) return true;
        }
        return false;
      });
    });
  }

  static std::vector<PosedTriangle> fronts(std::vector<PosedTriangle> triangles) {
    std::erase_if(triangles, [](const PosedTriangle& t) {
      return glm::dot(glm::cross(t[1] - t[0], t[2] - t[0]), glm::dvec3(52, 3, 6) - t[0]) <= 0;
    });
    return triangles;
  }

  static constexpr int triangle_count = 24 * 96;
  const glm::dmat4 root = glm::rotate(shift(50, 0, 0), 2.0, {0, 1, 0});
  const glm::dmat4 top = glm::rotate(root * shift(0, 1, 0), 0.4, {1, 0, 0});
};

TEST_F(Posed, CullKeepsThePosedFrontFacesAndAimsAtThePosedModel) {
  const std::vector<PosedTriangle> triangles = kept(far_pose());
  EXPECT_EQ(missing(fronts(far_knot()), triangles), 0);
  EXPECT_EQ(missing(triangles, far_knot()), 0);
  EXPECT_LT(triangles.size(), 0.9 * triangle_count);
  const PoseJson view = cull(far_pose());
  EXPECT_EQ(view.at("triangles_drawn"), triangles.size());
  EXPECT_EQ(view.at("counters").at("rejected_by_backface"), triangle_count - triangles.size());
}

TEST_F(Posed, TheFrustumGoesByThePoseAndWithoutOneAllIsKept) {
  EXPECT_EQ(cull(far_pose(), {"--target", "0,0,0", "--fov", "10"}).at("triangles_drawn"), 0);
  EXPECT_TRUE(holds(succeed({"cull", "m.bcull", "--eye", "0,0,9", "--target", "0,0,20"}).out,
                    "kept 2,304 of 2,304"));
}

TEST_F(Posed, WhatThePoseLeavesOutStaysAtRestInEachInstance) {
  const glm::dmat4 other = shift(0, 0, -7);
  bake({.meshes = {rigged_knot()},
        .instances = {{"a", 0, from_glm(root)}, {"b", 0, from_glm(other)}}});
  const std::vector<PosedTriangle> triangles =
      kept({{"joints", {{"top", from_glm(top).elements}}}}, {"--tests", "none"});
  EXPECT_EQ(triangles.size(), 2 * triangle_count);
  for (const glm::dmat4& rest : {root, other}) {
    EXPECT_EQ(missing(knot_in_pose(rest, top * shift(0, -1, 0), 0.25), triangles), 0);
  }
}

TEST_F(Posed, AMirroredInstanceFlipsTheFrontButDoesNotMoveTheSkin) {
  bake({.meshes = {rigged_knot()},
        .instances = {{"a", 0, from_glm(glm::scale(shift(9, 9, 9), {2, 2, -2}))}}});
  std::vector<PosedTriangle> flipped = far_knot();
  for (PosedTriangle& triangle : flipped) std::swap(triangle[1], triangle[2]);
  const std::vector<PosedTriangle> triangles = kept(far_pose());
  EXPECT_EQ(missing(fronts(flipped), triangles), 0);
  EXPECT_LT(triangles.size(), 0.9 * triangle_count);
  EXPECT_EQ(cull(far_pose()).at("mirrored"), PoseJson{0});
}

TEST_F(Posed, WeightsGoByMeshByIndexOrByNodeAndKeepTheNodesMatrix) {
  ModelMesh mesh = rigged_knot();
  mesh.skin = {};
  bake({.meshes = {mesh}, .instances = {{"a", 0, from_glm(root)}, {"b", 0, from_glm(top)}}});
  const auto reach = [&](const PoseJson& weights, std::size_t instance, const glm::dmat4& matrix) {
    const std::vector<PosedTriangle> all = kept({{"weights", weights}}, {"--tests", "none"});
    double most = 0;
    for (const PosedTriangle& t :
         std::span(all).subspan(instance * triangle_count, triangle_count)) {
      for (const glm::dvec3& p : t)
        most = std::max(most, (glm::inverse(matrix) * glm::dvec4(p, 1)).x);
    }
    return most;
  };
  const double plain = reach({{"knot", {0, 0}}}, 0, root);
  EXPECT_NEAR(reach(PoseJson::object(), 1, top), 1.125 * plain, 1e-9);
  EXPECT_NEAR(reach({{"#0", {2, 0}}}, 1, top), 2 * plain, 1e-9);
  const PoseJson both{{"knot", {2, 0}}, {"b", {4, 0}}};
  EXPECT_NEAR(reach(both, 0, root), 2 * plain, 1e-9);
  EXPECT_NEAR(reach(both, 1, top), 3 * plain, 1e-9);
}

TEST_F(Posed, InspectListsNamesThatTellUnnamedAndRepeatedJointsApart) {
  ModelMesh mesh = rigged_knot();
  mesh.name = "";
  mesh.skin.joints[1].name = "root";
  mesh.skin.joints.emplace_back();
  bake({.meshes = {mesh}, .instances = {{}}});
  EXPECT_EQ(PoseJson::parse(succeed({"inspect", "m.bcull", "--json"}).out)["meshes"][0]["pose"],
            PoseJson::parse(
                R"({"name": "#0", "joints": ["root", "root#2", "#2"], "weights": [0.25, 0]})"));
  const std::string text = succeed({"inspect", "m.bcull"}).out;
  EXPECT_TRUE(holds(text, R"(Joints (3): "root", "root#2", "#2")"));
  EXPECT_TRUE(holds(text, R"("#0" with 2 weights)"));
  const PoseJson pose{
      {"joints", {{"root", from_glm(root).elements}, {"root#2", from_glm(top).elements}}},
      {"weights", {{"#0", {-0.5, 0}}}}};
  EXPECT_EQ(missing(far_knot(), kept(pose, {"--tests", "none"})), 0);
}

TEST_F(Posed, ABadPoseIsAnErrorThatNamesTheFileAndTheItem) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"joints": {"tail": [1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1]}})",
       R"(the baked file has no joint "tail")"},
      {R"({"joints": {"top": [1, 2, 3]}})", R"(joint "top": expected an array of 16 numbers)"},
      {R"({"joints": {"top": [1,0,0,0,0,null,0,0,0,0,1,0,0,0,0,1]}})",
       R"(joint "top": expected a number, found null)"},
      {R"({"weights": {"face": [0, 0]}})", R"(the baked file has no morphed mesh "face")"},
      {R"({"weights": {"knot": [0]}})",
       R"(the weights of "knot": expected 2 numbers for mesh #0, found 1)"},
      {R"({"weights": {"dancer": [0, "1"]}})", R"(the weights of "dancer": expected a number)"},
      {R"({"weights": {"knot": [0, NaN]}})", "line 1, column 26: not valid JSON"},
      {R"({"joints": []})", R"("joints": expected an object)"},
      {R"({"bones": {}})", R"(unknown key "bones")"},
      {"[]", "expected an object"},
      {"", "the file is empty"}};
  const Words words = command({});
  for (const auto& [text, message] : cases) {
    write("p.json", text);
    EXPECT_TRUE(fails(words, 1, "p.json: " + message));
  }
  EXPECT_TRUE(fails({"cull", "m.bcull", "--eye", "0,0,9", "--pose", "no.json"}, 1, "no.json"));
  EXPECT_TRUE(fails(command(far_pose(), {"--obj", "p.json"}), 1, "p.json"));
}

TEST_F(Posed, AFileWithoutPoseBoundsMustBeBakedAgain) {
  bake({.meshes = {rigged_knot()}, .instances = {{}}}, {.rest_pose = true});
  EXPECT_TRUE(
      fails(command(far_pose()), 1, R"(p.json: joint "root": the baked file has no pose bounds)"));
}

TEST_F(Posed, APoseThatCannotBeBoundedKeepsEverythingWithAWarning) {
  PoseJson huge = far_pose();
  huge["joints"]["top"][0] = 1e300;
  PoseJson heavy = far_pose();
  heavy["weights"]["knot"][0] = -1e300;
  PoseJson by_rows = far_pose();
  by_rows["joints"]["top"] = from_glm(glm::transpose(top)).elements;
  for (const auto& [pose, cause] : {std::pair{huge, "the pose is not finite, or too large"},
                                    {heavy, "the pose is not finite, or too large"},
                                    {by_rows, R"(joint "top" is not affine)"}}) {
    EXPECT_TRUE(
        holds(succeed(command(pose)).err, std::string("p.json: kept all of 1 instance: ") + cause));
    EXPECT_EQ(cull(pose).at("triangles_drawn"), triangle_count);
  }
}

TEST_F(Posed, AFileWithoutGeometryIsCulledAlike) {
  const PoseJson ranges = cull(far_pose(), {"--target", "50,0,0"}).at("ranges");
  bake({.meshes = {rigged_knot()}, .instances = {{}}}, {.geometry = false, .draw_cost = 0});
  EXPECT_EQ(cull(far_pose()).at("ranges"), ranges);
  EXPECT_TRUE(holds(succeed({"inspect", "m.bcull"}).out, "joints at rest"));
  EXPECT_TRUE(holds(succeed({"verify", "m.bcull"}).out, "well formed in 100 views and 20 poses"));
}

TEST_F(Posed, VerifyPassesAMixedSceneAndRejectsSomethingInItsPoses) {
  bake({.meshes = {sphere(), rigged_knot()},
        .instances = {
            {}, {"a", 1, from_glm(root)}, {"b", 1, from_glm(glm::scale(top, {1, -3, 1}))}}});
  const std::string out = succeed({"verify", "m.bcull", "--view-count", "60"}).out;
  EXPECT_TRUE(holds(out, "no visible triangle lost in 60 views and 12 poses"));
  const std::string table = out.substr(out.find("in 12 poses"));
  EXPECT_GT(std::stod(table.substr(table.find("  backface") + 10)), 5) << out;
}

TEST_F(Posed, VerifyFindsBoundsThatBelongToOtherWeightsOrTargets) {
  const Asset asset = open("m.bcull");
  const Mesh& mesh = asset.meshes()[0];
  for (const std::span<const float> array : {mesh.skin.weights, mesh.attributes[0].values}) {
    const std::vector<float> reversed(array.rbegin(), array.rend());
    std::string bytes = read("m.bcull");
    std::memcpy(bytes.data() + (std::as_bytes(array).data() - asset.bytes().data()),
                reversed.data(), array.size_bytes());
    file::seal(std::as_writable_bytes(std::span(bytes)));
    write("bad.bcull", bytes);
    const Outcome outcome = run({"verify", "bad.bcull"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(holds(outcome.err, "bad.bcull: in pose "));
    EXPECT_TRUE(holds(outcome.err, "a visible triangle was rejected"));
  }
}

TEST_F(Posed, InspectGivesTheShareWithAPoseAndWithout) {
  bake({.meshes = {sphere(), rigged_knot()}, .instances = {{}, {.mesh = 1}}});
  const PoseJson report = PoseJson::parse(succeed({"inspect", "m.bcull", "--json"}).out);
  const PoseJson& pose = report.at("pose");
  EXPECT_EQ(report.at("posed_triangles"), triangle_count);
  EXPECT_EQ(report.at("uncullable").at("deforming"), 0);
  EXPECT_EQ(report.at("bytes").at("pose"), open("m.bcull").meshes()[1].pose_data.size());
  EXPECT_GT(pose.at("share"), 0.3);
  EXPECT_GT(pose.at("share_without"), 0);
  EXPECT_LT(pose.at("share_without"), report["stages"]["clusters"].at("share").get<double>() - 0.2);
  EXPECT_TRUE(holds(report.at("verdict").get<std::string>(), "need a pose"));
}

TEST_F(Posed, ATallyCountsTheBackFacesOfThePosedTriangles) {
  const Asset asset = open("m.bcull");
  const std::array cameras{tools::Camera{.eye = {52, 3, 6}, .target = {50, 0, 0}}};
  const tools::Tally tally = tools::measure_pose(
      asset.meshes()[0], {{from_glm(root), from_glm(top * shift(0, -1, 0))}, {-0.5, 1}}, {},
      cameras, {.vertex_work = true});
  EXPECT_EQ(tally.back_faces, triangle_count - fronts(far_knot()).size());
  EXPECT_EQ(tally.triangles_kept, cull(far_pose()).at("triangles_drawn"));
  EXPECT_EQ(tally.back_faces_rejected, triangle_count - tally.triangles_kept);
  EXPECT_TRUE(tally.has_vertex_work());
}

}  // namespace
}  // namespace backcull::test
