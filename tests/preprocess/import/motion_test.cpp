// Which instances can move or vanish, by the file or by the user's word.
#include "collada/collada_samples.hpp"
#include "fixtures/samples.hpp"
#include "support/files.hpp"
#include "x3d/x3d_samples.hpp"

namespace backcull::test::motion {
namespace {

using importing::concat;

/// A letter for each instance: still, animated or movable.
std::string motions(const ImportedModel& imported) {
  std::string letters;
  for (const ModelInstance& instance : imported.model.instances)
    letters += "sam"[static_cast<int>(instance.motion)];
  return letters;
}

std::string gltf_family(const std::string& more = "", const std::string& door = "") {
  return gltf_of(brick()).text(
      concat(one_mesh, R"(, "nodes": [{"name": "house", "mesh": 0, "children": [1, 3]},
      {"name": "front door", "mesh": 0, "children": [2])",
             door, R"(}, {"name": "handle", "mesh": 0},
      {"name": "roof", "mesh": 0}])",
             more));
}

TEST(Motion, GltfAnimationsMoveANodeAndItsChildren) {
  const auto with = [](const char* target) {
    return motions(import_as(
        "a.gltf",
        gltf_family(concat(R"(, "animations": [{"channels": [{"target": )", target, "}]}]"))));
  };
  EXPECT_EQ(motions(import_as("a.gltf", gltf_family())), "ssss");
  EXPECT_EQ(with(R"({"node": 1, "path": "rotation"})"), "saas");
  EXPECT_EQ(with(R"({"node": 1, "path": "weights"})"), "ssss");
  EXPECT_EQ(with(R"({"path": "pointer", "extensions": {"KHR_animation_pointer":
      {"pointer": "/nodes/3/extensions/KHR_node_visibility/visible"}}})"),
            "sssa");
  EXPECT_EQ(with("7"), "aaaa") << "what is malformed might move anything";
}

TEST(Motion, AGltfNodeThatIsHiddenAtFirstIsMovable) {
  const std::string hidden = R"(, "extensions": {"KHR_node_visibility": {"visible": false}})";
  EXPECT_EQ(motions(import_as("a.gltf",
                              gltf_family(R"(, "extensions": {"KHR_interactivity": {}})", hidden))),
            "amma");
}

TEST(Motion, TheUserNamesNodesWithTheirChildrenOrMeshesOrMaterials) {
  const TempFolder folder;
  const std::string gltf = folder.write("a.gltf", gltf_family());
  const auto naming = [](const std::string& path, const std::string& name) {
    return *import_model(path, {.movable = {name}});
  };
  for (const char* name : {"front door", "*door", "f*t*r", "front*", "*o*d*"}) {
    EXPECT_EQ(motions(naming(gltf, name)), "smms") << name;
    EXPECT_TRUE(naming(gltf, name).warnings.empty());
  }
  for (const char* name : {"door", "*doors", "roof*f"}) {
    EXPECT_EQ(motions(naming(gltf, name)), "ssss") << name;
    EXPECT_TRUE(warns(naming(gltf, name), name));
  }
  const std::string obj =
      folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\no a\nf 1 2 3\no b\nusemtl tin\nf 1 2 3\n");
  EXPECT_EQ(motions(naming(obj, "a")), "ms");
  EXPECT_EQ(motions(naming(obj, "tin")), "sm");
}

TEST(Motion, Collada) {
  using namespace collada_samples;
  const std::string nodes =
      concat(place, "<node id='lid'><node>", place, "</node></node><node>", place,
             "<extra><technique><visibility>0</visibility></technique></extra></node>");
  const char* animation =
      "<library_animations><animation><animation><channel target='lid/rotateX.ANGLE'/>"
      "</animation></animation></library_animations>";
  EXPECT_EQ(motions(import_as("a.dae", document(collada_samples::triangle, nodes))), "ssm");
  EXPECT_EQ(motions(import_as("a.dae", document(collada_samples::triangle, nodes, animation))),
            "sam");
}

TEST(Motion, X3d) {
  const std::string box = x3d::shape("<Box/>");
  EXPECT_EQ(
      motions(x3d::read(concat(
          box, "<Transform DEF='t'><Group>", box, "</Group></Transform><Billboard>", box,
          "</Billboard><Switch DEF='s' whichChoice='0'>", box, "</Switch>",
          "<ROUTE toNode='t' toField='rotation'/><ROUTE toNode='s' toField='whichChoice'/>"))),
      "sama");
}

TEST(Motion, FormatsThatAssimpReads) {
  if (!BACKCULL_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  const std::string scene =
      "xof 0303txt 0032\nFrame lid { Mesh { 3; 0;0;0;, 1;0;0;, 0;1;0;; 1; 3;0,1,2;; } }\n";
  const char* animation =
      "AnimationSet a { Animation b { { lid } AnimationKey { 2; 1; 9;3;1.0,0.0,0.0;;; } } }\n";
  EXPECT_EQ(motions(import_as("a.x", scene)), "s");
  EXPECT_EQ(motions(import_as("a.x", scene + animation)), "a");
}

}  // namespace
}  // namespace backcull::test::motion
