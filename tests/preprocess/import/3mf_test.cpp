// 3MF, against its core specification and its production and materials extensions.
#include "fixtures/samples.hpp"
#include "fuzz/zip_writer.hpp"
#include "refusal.hpp"

namespace backcull::test::three_mf {
namespace {

using importing::concat;
using Lines = std::vector<std::string>;

std::string mesh_object(int id, const Shape& shape = brick({0, 0, 0})) {
  std::string text = concat("<object id='", id, "'><mesh><vertices>");
  for (const auto& [x, y, z] : shape.points) {
    text += concat("<vertex x='", std::to_string(x), "' y='", std::to_string(y), "' z='",
                   std::to_string(z), "'/>");
  }
  text += "</vertices><triangles>";
  for (const auto& face : shape.faces) {
    text += concat("<triangle v1='", face[0], "' v2='", face[1], "' v3='", face[2], "'/>");
  }
  return text + "</triangles></mesh></object>";
}

std::string assembly(int id, const std::string& components) {
  return concat("<object id='", id, "'><components>", components, "</components></object>");
}

std::string model(const std::string& resources, const std::string& build = "<item objectid='1'/>") {
  return concat(
      "<model xmlns='http://schemas.microsoft.com/3dmanufacturing/core/2015/02' "
      "xmlns:m='http://schemas.microsoft.com/3dmanufacturing/material/2015/02' "
      "xmlns:q='http://schemas.microsoft.com/3dmanufacturing/production/2015/06' "
      "requiredextensions='q m'><resources>",
      resources, "</resources><build>", build, "</build></model>");
}

std::string package(const std::string& root, ZipEntries more = {}, bool zip64 = false) {
  more.emplace_back(
      "_rels/.rels",
      "<Relationships><Relationship Target='/Metadata/a.png' "
      "Type='http://schemas.openxmlformats.org/package/2006/relationships/metadata/thumbnail'/>"
      "<Relationship Target='/3D/main.model' "
      "Type='http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel'/></Relationships>");
  more.emplace_back("Metadata/a.png", "\x89PNG");
  more.emplace_back("3D/main.model", root);
  return to_zip(more, zip64);
}

const Measures one_brick = brick_measures({0, 0, 0});

TEST(ThreeMf, OnlyTheBuildIsPlacedInTheFilesOwnAxesAndUnit) {
  const std::string root =
      replaced(model(mesh_object(1) + mesh_object(2, brick())), "<model ", "<model unit='inch' ");
  for (const bool zip64 : {false, true}) {
    const ImportedModel imported = import_as("a.3mf", package(root, {}, zip64));
    EXPECT_TRUE(matches(imported.model, one_brick));
    EXPECT_EQ(imported.warnings, Lines());
    EXPECT_EQ(imported.model.instances[0].name, "Object_1");
  }
  EXPECT_TRUE(
      matches(import_as("download", to_zip({{"3D/3dmodel.model", root}})).model, one_brick));
}

TEST(ThreeMf, TransformsApplyFromTheInnermostComponentOutwardsAndMayMirror) {
  // x becomes 10 − x, then (x, y) becomes (−y, x), then all is doubled and raised by 1.
  const std::string root =
      model(mesh_object(1) +
                assembly(2, "<component objectid='1' transform='-1 0 0 0 1 0 0 0 1 10 0 0'/>") +
                assembly(3, "<component objectid='2' transform=' 0 1 0\n-1 0 0  0 0 1 0 0 0'/>"),
            "<item objectid='3' transform='2 0 0 0 2 0 0 0 2 0 0 +1e0'/>");
  EXPECT_TRUE(
      matches(import_as("a.3mf", package(root)).model, {12, 248, 240, {{-6, 16, 1}, {0, 20, 11}}}));
}

TEST(ThreeMf, EachPartHasItsOwnIdsAndAMeshIsStoredOnce) {
  const std::string root =
      model(mesh_object(1) +
                assembly(2, "<component q:path='/3D/Objects/my%20part.model' objectid='2'/>"),
            "<item objectid='1'/><item objectid='2'/>"
            "<item q:path='/3d/objects/My Part.model' objectid='1' transform='1 0 0 0 1 0 0 0 1 10 "
            "0 0'/>");
  // The build of any part but the root is ignored.
  const std::string other =
      model(mesh_object(1, brick({0, 10, 0}, 2)) + assembly(2, "<component objectid='1'/>"));
  const Model found =
      import_as("a.3mf", package(root, {{"3D/Objects/my part.model", other}})).model;
  EXPECT_TRUE(matches(found, {36, 62 + 2 * 248, 30 + 2 * 240, {{0, 0, 0}, {14, 16, 10}}}));
  EXPECT_EQ(found.meshes.size(), 2U);
  EXPECT_TRUE(refuses("a.3mf", package(root), "no part '/3D/Objects/my%20part.model'"));
  EXPECT_TRUE(warns(
      import_as("a.3mf", package(root, {{"3D/Objects/my part.model",
                                         replaced(other, "<model ", "<model unit='inch' ")}})),
      "different units"));
}

TEST(ThreeMf, CornersTakeTheirOwnPropertiesOrElseTheirObjects) {
  const std::string root = model(R"(
      <basematerials id='5'><base name='red'/><base name='blue'/></basematerials>
      <m:colorgroup id='6'><m:color color='#FF0033'/><m:color color='#00FF0000'/></m:colorgroup>
      <m:texture2dgroup id='7' texid='9'><m:tex2coord u='0' v='1'/><m:tex2coord u='.5' v='2'/></m:texture2dgroup>
      <m:multiproperties id='8' pids='5 6'><m:multi pindices='1'/></m:multiproperties>
      <object id='1' pid='5' pindex='1'><mesh><vertices>
      <vertex x='0' y='0' z='0'/><vertex x='1' y='0' z='0'/><vertex x='0' y='1' z='0'/>
      </vertices><triangles>
      <triangle v1='0' v2='1' v3='2'/>
      <triangle v1='0' v2='1' v3='2' p1='0'/>
      <triangle v1='0' v2='1' v3='2' pid='6' p1='0' p2='1' p3='1'/>
      <triangle v1='0' v2='1' v3='2' pid='7' p1='1' p2='0' p3='1'/>
      <triangle v1='0' v2='1' v3='2' pid='8' p1='0'/>
      </triangles></mesh></object>)");
  const std::vector<ModelMesh> meshes = import_as("a.3mf", package(root)).model.meshes;
  ASSERT_EQ(meshes.size(), 4U);
  EXPECT_EQ((Lines{meshes[0].material, meshes[1].material, meshes[2].material, meshes[3].material}),
            (Lines{"id5_blue", "id5_red", "", "9"}));
  using Floats = std::vector<float>;
  EXPECT_EQ(
      at_corners(meshes[0], Semantic::color),
      (Floats{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0.2F, 1, 1, 0, 0.2F, 1, 1, 0, 0.2F, 1}));
  EXPECT_EQ(at_corners(meshes[2], Semantic::color),
            (Floats{1, 0, 0.2F, 1, 0, 1, 0, 0, 0, 1, 0, 0}));
  EXPECT_EQ(at_corners(meshes[3], Semantic::uv), (Floats{0.5, 2, 0, 1, 0.5, 2}));
  EXPECT_TRUE(warns(import_as("a.3mf", package(replaced(root, "pindex='1'", "pindex='2'"))),
                    "does not define"));
}

TEST(ThreeMf, TypesThatNeedNotBeClosedAreDoubleSided) {
  for (const std::string type : {"model", "solidsupport", "other", "support", "surface"}) {
    const std::string root =
        replaced(model(mesh_object(1)), "<object ", concat("<object type='", type, "' "));
    EXPECT_EQ(import_as("a.3mf", package(root)).model.meshes[0].double_sided,
              type == "support" || type == "surface");
  }
}

TEST(ThreeMf, WhatIsInvalidButPlainIsRead) {
  Shape shape = brick({0, 0, 0});
  shape.faces.push_back({0, 0, 1});
  const std::string root = model(mesh_object(1, shape));
  std::string utf16 = "\xFF\xFE";
  for (const char c : root) utf16 += {c, '\0'};
  for (const std::string& form : {root, utf16, replaced(root, ".000", ",000")}) {
    EXPECT_TRUE(matches(import_as("a.3mf", package(form)).model, {13, 62, 30, one_brick.box}));
  }
}

TEST(ThreeMf, ARequiredExtensionThatShapesTheModelIsRefusedByName) {
  for (const char* name :
       {"beamlattice", "slice", "booleanoperations", "displacement", "securecontent"}) {
    const std::string root = replaced(model(mesh_object(1)), "requiredextensions='q",
                                      concat("xmlns:x='http://schemas.3mf.io/3dmanufacturing/",
                                             name, "/2023/07' requiredextensions='q x"));
    EXPECT_TRUE(refuses("a.3mf", package(root), name));
  }
  EXPECT_TRUE(refuses("a.3mf",
                      to_zip({{"_rels/.rels",
                               "<Relationships><Relationship "
                               "Type='http://schemas.microsoft.com/3dmanufacturing/2019/04/"
                               "keystore'/></Relationships>"}}),
                      "secure content"));
}

TEST(ThreeMf, ShapesOfOptionalExtensionsAreNamed) {
  const std::string beams = "<b:beamlattice/></mesh>";
  EXPECT_TRUE(warns(import_as("a.3mf", package(replaced(model(mesh_object(1)), "</mesh>", beams))),
                    "beamlattice"));
  EXPECT_TRUE(warns(import_as("a.3mf", package(replaced(model(mesh_object(1)), "<object ",
                                                        "<object s:slicestackid='4' "))),
                    "slice"));
  EXPECT_TRUE(refuses("a.3mf", package(model("<object id='1'><bo:booleanshape/></object>")),
                      "only 3MF booleanshape"));
}

TEST(ThreeMf, ASlicersHelperVolumesDrawAWarning) {
  const auto with = [](const char* name, const std::string& settings) {
    return import_as("a.3mf",
                     package(model(mesh_object(1)),
                             {{name, concat("<config><object>", settings, "</object></config>")}}));
  };
  const char* bambu = "Metadata/model_settings.config";
  const char* prusa = "Metadata/Slic3r_PE_model.config";
  EXPECT_TRUE(warns(with(bambu, "<part subtype='negative_part'/>"), "negative parts"));
  EXPECT_TRUE(
      warns(with(prusa, "<metadata key='volume_type' value='ParameterModifier'/>"), "modifiers"));
  EXPECT_EQ(with(bambu, "<part subtype='normal_part'/>").warnings, Lines());
  EXPECT_EQ(with(prusa, "<metadata key='volume_type' value='ModelPart'/>").warnings, Lines());
}

TEST(ThreeMf, BadReferencesAndNumbersAreRefused) {
  const std::string root = model(mesh_object(1));
  const auto refused = [&](const char* from, const std::string& to, const char* cause) {
    return refuses("a.3mf", package(replaced(root, from, to)), cause);
  };
  EXPECT_TRUE(refused("objectid='1'", "objectid='2'", "object 2 is used but not defined"));
  EXPECT_TRUE(refused("</resources>", mesh_object(1) + "</resources>", "two objects"));
  EXPECT_TRUE(refused("v3='3'", "v3='8'", "out of range"));
  EXPECT_TRUE(refused("v3='3'", "v3='-1'", "not an index"));
  EXPECT_TRUE(refused("x='2.0", "x='2x", "not a number"));
  EXPECT_TRUE(refused(" z=", " w=", "missing"));
  EXPECT_TRUE(refused("<item ", "<item transform='1 0 0' ", "12 numbers"));
  EXPECT_TRUE(refused("</model>", "", "not valid XML"));
}

TEST(ThreeMf, ComponentsThatLoopOrMultiplyAreRefused) {
  const auto chain = [](int length, int branches, const std::string& last) {
    std::string objects = last;
    for (int id = 1; id < length; ++id) {
      const std::string next = concat("<component objectid='", id + 1, "'/>");
      objects += assembly(id, branches == 1 ? next : next + next);
    }
    return package(model(objects));
  };
  EXPECT_TRUE(refuses("a.3mf", chain(3, 1, assembly(3, "<component objectid='1'/>")),
                      "component of itself"));
  EXPECT_TRUE(refuses("a.3mf", chain(70, 2, mesh_object(70)), "instances are over the limit"));
  EXPECT_TRUE(refuses("a.3mf", chain(70, 2, assembly(70, "")), "no triangles"));
  EXPECT_TRUE(refuses("a.3mf", chain(1100, 1, mesh_object(1100)), "node depth"));
}

TEST(ThreeMf, ADamagedArchiveOrOneThatClaimsTooMuchIsRefused) {
  const std::string root = model(mesh_object(1));
  const std::string whole = package(root);
  for (std::size_t size = 1; size < whole.size(); size += 97) {
    EXPECT_TRUE(refuses("a.3mf", whole.substr(0, size), "truncated"));
  }
  EXPECT_TRUE(refuses("a.3mf", replaced(whole, "x='2", "x='3"), "corrupt"));
  EXPECT_TRUE(refuses("a.3mf",
                      replaced(package(root, {}, true), little_endian(root.size(), 8),
                               little_endian(1ULL << 40, 8)),
                      "over the limit"));
}

TEST(ThreeMf, ABaseMaterialWithAlphaIsSeeThrough) {
  const auto is_clear = [](const char* colour) {
    const std::string resources =
        concat("<basematerials id='7'><base name='a' displaycolor='", colour, "'/></basematerials>",
               replaced(mesh_object(1), "<object ", "<object pid='7' pindex='0' "));
    return import_as("a.3mf", package(model(resources))).model.meshes.at(0).see_through;
  };
  EXPECT_FALSE(is_clear("#102030"));
  EXPECT_FALSE(is_clear("#102030FF"));
  EXPECT_TRUE(is_clear("#10203080"));
}

}  // namespace
}  // namespace backcull::test::three_mf
