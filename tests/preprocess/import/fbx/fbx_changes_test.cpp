// What in an FBX file can move, vanish or be seen through.
#include "fbx/fbx_samples.hpp"

namespace backcull::test::fbx_samples {
namespace {

void link(File& file, int source, int target, const char* property) {
  file.connections += concat("C: \"OP\",", source, ",", target, ",\"", property, "\"\n");
}

TEST(FbxChanges, CurvesMoveANodeAndItsChildrenAndSoDoesBeingHidden) {
  const auto motion = [](const File& file) { return read(file).model.instances.at(0).motion; };
  File file = chain({{}, {}});
  file.add(200, 999, "AnimationCurveNode", "");
  link(file, 200, 1, "Lcl Rotation");
  EXPECT_EQ(motion(file), Motion::still) << "a curve node without curves";
  file.add(201, 999, "AnimationCurve", "");
  link(file, 201, 200, "d|X");
  EXPECT_EQ(motion(file), Motion::animated);
  EXPECT_EQ(motion(chain({{"Visibility=0"}, {}})), Motion::movable);
}

TEST(FbxChanges, AMaterialIsSeeThroughByItsValuesOrItsMaps) {
  const auto look = [](const std::vector<std::string>& values,
                       const char* mapped = "DiffuseColor") {
    File file = chain({{}});
    file.add(300, 1, "Material", "", table(values));
    file.add(301, 999, "Texture", "");
    link(file, 301, 300, mapped);
    const ModelMesh mesh = read(file).model.meshes.at(0);
    return std::string(mesh.see_through ? "clear" : "opaque") + (mesh.blended ? ", blended" : "");
  };
  EXPECT_EQ(look({}), "opaque");
  EXPECT_EQ(look({"TransparencyFactor=1", "TransparentColor=0,0,0", "Opacity=1"}), "opaque");
  EXPECT_EQ(look({"TransparencyFactor=1", "Opacity=1"}), "clear");
  EXPECT_EQ(look({"TransparencyFactor=0.5"}), "clear, blended");
  EXPECT_EQ(look({"Opacity=0.5"}), "clear, blended");
  EXPECT_EQ(look({"Maya|transmission=1"}), "clear");
  EXPECT_EQ(look({}, "TransparentColor"), "clear, blended");
}

}  // namespace
}  // namespace backcull::test::fbx_samples
