// What `backcull bake` says of a model that may not look as its user expects.
#include "cli/workspace.hpp"
#include "support/matrices.hpp"

#include <nlohmann/json.hpp>

namespace backcull::test {
namespace {

using Warnings = Workspace;

TEST_F(Warnings, AClosedMeshThatFacesInwardsIsCalledInsideOut) {
  const auto messages = [&](const ModelMesh& mesh, Words flags = {}) {
    write_obj("m.obj", mesh);
    flags.insert(flags.begin(), {"bake", "m.obj"});
    return succeed(flags).err;
  };
  EXPECT_TRUE(holds(messages(flipped(box())), "inside out: shells of 12 triangles"));
  EXPECT_TRUE(holds(messages(flipped(box()), {"--no-geometry", "-q"}), "--winding cw"));
  EXPECT_TRUE(holds(messages(box(), {"--winding", "cw"}), "--winding ccw"));
  EXPECT_FALSE(holds(messages(flipped(box()), {"--sides", "double"}), "inside out"));
  EXPECT_EQ(messages(flipped(box()), {"--winding", "cw"}), "");
  EXPECT_EQ(messages(flipped(grid())), "");

  // A row of hollow cubes, and then one cavity that has strayed.
  ModelMesh row;
  const ModelMesh hollow = merged(box(), flipped(transformed(box(), scaling({0.5, 0.5, 0.5}))));
  for (int i = 0; i < 9; ++i) row = merged(row, transformed(hollow, translation({6. * i, 0, 0})));
  EXPECT_FALSE(holds(messages(row), "inside out"));
  row = merged(row, flipped(transformed(box(), translation({15, 0, 0}))));
  EXPECT_TRUE(holds(messages(row), "shells of 12 triangles"));
}

TEST_F(Warnings, AnFbxFileInOtherUnitsGetsANoteOrIsConverted) {
  // It is in centimetres.
  write("m.fbx",
        read_file(source_folder() / "tests/preprocess/import/faults/scale-not-inherited.fbx"));
  const Outcome plain = succeed({"bake", "m.fbx", "--json"});
  EXPECT_TRUE(holds(plain.err, "--convert-fbx"));
  EXPECT_EQ(nlohmann::json::parse(plain.out).at("assets").at(0).at("notes").size(), 1U);
  EXPECT_NEAR(open("m.bcull").box().high[2], 8, 1e-6);
  write("c.json", R"({"convert-fbx": true})");
  EXPECT_EQ(succeed({"bake", "m.fbx", "--config", "c.json"}).err, "");
  EXPECT_NEAR(open("m.bcull").box().high[2], 0.08, 1e-8);
}

}  // namespace
}  // namespace backcull::test
