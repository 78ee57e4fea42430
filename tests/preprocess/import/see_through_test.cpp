// Which meshes can be seen through, and which of those are blended, in each format that can say so.
#include "collada/collada_samples.hpp"
#include "fixtures/samples.hpp"
#include "ifc/ifc_samples.hpp"
#include "support/files.hpp"
#include "x3d/x3d_samples.hpp"

namespace backcull::test::see_through {
namespace {

using importing::concat;
using Texts = std::initializer_list<const char*>;

template <class Import>
void expect_each(const Import& import, Texts opaque, Texts clear, Texts blended = {}) {
  const auto flags = [&](const char* text) {
    const ModelMesh mesh = import(text).model.meshes.at(0);
    return std::pair(mesh.see_through, mesh.blended);
  };
  for (const char* text : opaque) EXPECT_EQ(flags(text), std::pair(false, false)) << text;
  for (const char* text : clear) EXPECT_EQ(flags(text), std::pair(true, false)) << text;
  for (const char* text : blended) EXPECT_EQ(flags(text), std::pair(true, true)) << text;
}

TEST(SeeThrough, Gltf) {
  const auto import = [](const char* material, const char* use = R"("material": 0)") {
    return import_as("a.gltf",
                     gltf_of(brick()).text(concat(
                         replaced(one_mesh, R"("indices": 1)", concat(R"("indices": 1, )", use)),
                         R"(, "materials": [)", material, "]")));
  };
  expect_each(
      import,
      {"{}", R"({"alphaMode": "OPAQUE"})", R"({"extensions": {"KHR_materials_unlit": {}}})"},
      {R"({"alphaMode": "MASK"})",
       R"({"pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.9]}})",
       R"({"extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}}})",
       R"({"pbrMetallicRoughness": "malformed"})"},
      {R"({"alphaMode": "BLEND"})"});
  const char* variant =
      R"("extensions": {"KHR_materials_variants": {"mappings": [{"material": 0}]}})";
  EXPECT_TRUE(import(R"({"alphaMode": "BLEND"})", variant).model.meshes[0].see_through);
}

TEST(SeeThrough, Obj) {
  const auto import = [](const char* line) {
    const TempFolder folder;
    folder.write("a.mtl", concat("newmtl other\r\nd 0\r\nnewmtl the pane\r\nKd 1 1 1\r\n", line,
                                 "\r\nnewmtl last\r\n"));
    return import_file(folder.write("a.obj", "mtllib a.mtl\nusemtl the pane\n" + to_obj(brick())));
  };
  expect_each(import, {"", "d 1.0", "Tr 0", "Tf 1 1 1", "Tf 0 0 0", "illum 4", "map_Kd a.png"},
              {"d -halo 0.5", "Tf 1 0.5 1", "illum 7", "d 0", "Tr 1"},
              {"d 0.99", "d 0,5", "Tr 0.1", "map_d a.png"});
}

TEST(SeeThrough, Collada) {
  using namespace collada_samples;
  const auto import = [](const char* phong) {
    const std::string libraries =
        concat("<library_effects><effect id='e'><profile_COMMON><technique><phong>", phong,
               "</phong></technique></profile_COMMON></effect></library_effects><library_materials>"
               "<material id='m'><instance_effect url='#e'/></material></library_materials>");
    return import_as(
        "a.dae", document(replaced(collada_samples::triangle, "material=''", "material='m'"), place,
                          libraries));
  };
  expect_each(import,
              {"", "<transparency><float>1</float></transparency>",
               "<transparent opaque='RGB_ZERO'><color>0 0 0 1</color></transparent>",
               "<transparent opaque='A_ONE'><color>0 0 0 1</color></transparent>"},
              {"<transparency><float>0</float></transparency>"},
              {"<transparency><float>0.5</float></transparency>",
               "<transparent opaque='RGB_ZERO'><color>0 0.2 0 1</color></transparent>",
               "<transparent><color>1 1 1 0.5</color></transparent>",
               "<transparent><texture texture='t'/></transparent>",
               "<diffuse><color>1 1 1 0.5</color></diffuse>"});
}

TEST(SeeThrough, X3d) {
  const auto import = [](const char* look) {
    return x3d::read(concat("<Shape><Appearance>", look, "</Appearance><Box/></Shape>"));
  };
  expect_each(import, {"<Material transparency='0'/>", "<ImageTexture url='\"a.JPG\"'/>"},
              {"<ImageTexture url='\"a.png\"'/>", "<TwoSidedMaterial backTransparency='1'/>"},
              {"<Material transparency='0.1'/>",
               "<Material DEF='m'/><ROUTE toNode='m' toField='set_transparency'/>"});
}

TEST(SeeThrough, ColoursOfVerticesAndFaces) {
  const auto off = [](const char* text) { return import_as("a.off", text); };
  expect_each(off,
              {"COFF 3 1 0\n0 0 0 9 9 9 255\n1 0 0 9 9 9 255\n0 1 0 9 9 9\n3 0 1 2\n",
               "OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 9 9 9 255\n"},
              {"COFF 3 1 0\n0 0 0 9 9 9 255\n1 0 0 9 9 9 128\n0 1 0 9 9 9\n3 0 1 2\n",
               "OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 1 1 1 0.5\n"});
  const auto ply = [](const char* alpha) {
    return import_as(
        "a.ply",
        concat("ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"
               "property float z\nelement face 1\nproperty list uchar int vertex_indices\n"
               "property uchar alpha\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 ",
               alpha, "\n"));
  };
  expect_each(ply, {"255"}, {"254"});
}

TEST(SeeThrough, FormatsThatAssimpReads) {
  if (!BACKCULL_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  const auto ac3d = [](const char* transparency) {
    return import_as(
        "a.ac",
        concat("AC3Db\nMATERIAL \"m\" rgb 1 1 1  amb 1 1 1  emis 0 0 0  spec 1 1 1  shi 10  trans ",
               transparency,
               "\nOBJECT world\nkids 1\nOBJECT poly\nnumvert 3\n0 0 0\n1 0 0\n0 1 0\nnumsurf "
               "1\nSURF 0x0\nmat 0\n"
               "refs 3\n0 0 0\n1 0 0\n2 0 0\nkids 0\n"));
  };
  expect_each(ac3d, {"0"}, {"1"}, {"0.5"});
}

using IfcGlazing = ifc::Ifc;

TEST_F(IfcGlazing, IsFoundByItsStyleItsMaterialOrItsClass) {
  const auto style = [&](const char* transparency) {
    return add("SURFACESTYLE('s',.BOTH.,(", add("SURFACESTYLERENDERING($,", transparency, ")"),
               "))");
  };
  const auto styled = [&](const char* transparency, const char* type) {
    const std::string item = block();
    add("STYLEDITEM(", item, ",(", style(transparency), "),$)");
    product(representation(item), type);
  };
  styled("0.", "WALL");
  styled("0.7", "WALL");
  styled("$", "WINDOW");
  product(representation(block()), "WINDOW");
  product(representation(block()), "DOOR");

  const std::string glass = add("MATERIAL('glass')");
  const std::string look =
      add("STYLEDREPRESENTATION($,$,$,(", add("STYLEDITEM($,(", style("0.5"), "),$)"), "))");
  add("MATERIALDEFINITIONREPRESENTATION($,$,(", look, "),", glass, ")");
  const std::string layers =
      add("MATERIALLAYERSET((", add("MATERIALLAYER(", glass, ",1.,$)"), "),$)");
  add("RELASSOCIATESMATERIAL('id',$,$,$,(", product(representation(block())), "),", layers, ")");

  std::string found;
  for (const ModelMesh& mesh : read().model.meshes)
    found += mesh.see_through && mesh.blended ? '1' : '0';
  EXPECT_EQ(found, "010101");
}

}  // namespace
}  // namespace backcull::test::see_through
