#include "fbx/fbx_samples.hpp"
#include "support/matrices.hpp"

namespace backcull::test::fbx_samples {
namespace {

const std::string two_triangles =
    array("Vertices", "0,0,0,1,0,0,0,1,0,1,1,0") + array("PolygonVertexIndex", "0,1,-3,2,1,-4");

std::string layer(std::string_view kind, std::string_view mapping, const std::string& arrays) {
  return concat("LayerElement", kind, ": 0 {\nMappingInformationType: \"", mapping, "\"\n", arrays,
                "}\n");
}

TEST(FbxMeshes, AttributesFollowEveryKindOfMapping) {
  const auto u_at_corners = [](std::string_view mapping, const std::string& indices) {
    const std::string uvs = layer("UV", mapping, array("UV", "1,0,2,0,3,0,4,0,5,0,6,0") + indices);
    const Floats uv =
        at_corners(read(chain({{}}, two_triangles + uvs)).model.meshes[0], Semantic::uv);
    Floats u;
    for (std::size_t i = 0; i < uv.size(); i += 2) u.push_back(uv[i]);
    return u;
  };
  EXPECT_EQ(u_at_corners("ByPolygonVertex", ""), (Floats{1, 2, 3, 4, 5, 6}));
  EXPECT_EQ(u_at_corners("ByPolygonVertex", array("UVIndex", "5,4,-1,0,0,1")),
            (Floats{6, 5, 0, 1, 1, 2}));
  EXPECT_EQ(u_at_corners("ByVertice", ""), (Floats{1, 2, 3, 3, 2, 4}));
  EXPECT_EQ(u_at_corners("ByVertice", array("UVIndex", "5,4,3,2")), (Floats{6, 5, 4, 4, 5, 3}));
  EXPECT_EQ(u_at_corners("ByPolygon", ""), (Floats{1, 1, 1, 2, 2, 2}));
  EXPECT_EQ(u_at_corners("AllSame", ""), Floats(6, 1));

  const std::string short_layer = layer("Normal", "ByPolygonVertex", array("Normals", "0,0,1"));
  EXPECT_TRUE(warns(read(chain({{}}, two_triangles + short_layer)), "LayerElementNormal"));
}

TEST(FbxMeshes, EachMaterialHasAMeshWithItsShareOfTheSkin) {
  File file =
      chain({{}}, two_triangles + layer("Material", "ByPolygon", array("Materials", "1,0")));
  file.add(20, 1, "Material", "");
  file.add(21, 1, "Material", "");
  file.add(30, 100, "Deformer", "Skin");
  // Two clusters on one joint, as merged rigs have.
  for (const int id : {31, 32}) {
    file.add(id, 30, "Deformer", "Cluster",
             array("Indexes", "3") + array("Weights", "0.5") +
                 array("Transform", "1,0,0,0,0,1,0,0,0,0,1,0,7,8,9,1"));
    file.connect(1, id);
  }
  const Model model = read(file).model;
  ASSERT_EQ(model.meshes.size(), 2U);
  EXPECT_EQ(model.meshes[0].name, "n100");
  EXPECT_EQ(model.meshes[0].material, "n21");
  EXPECT_FALSE(model.meshes[0].deforming);
  const ModelMesh& skinned = model.meshes[1];
  EXPECT_EQ(skinned.material, "n20");
  EXPECT_TRUE(skinned.deforming);
  EXPECT_EQ(corner_positions(skinned), (Floats{0, 1, 0, 1, 0, 0, 1, 1, 0}));
  EXPECT_EQ(skinned.skin.weights, (Floats{0, 0, 0, 0, 0.5, 0.5}));
  EXPECT_EQ(skinned.skin.joints.at(1).name, "n1");
  EXPECT_EQ(skinned.skin.joints.at(1).joint_from_object(1, 3), 8);
}

ImportedModel read_skinned(File file, const std::string& skin, const std::string& cluster = "") {
  file.add(30, 100, "Deformer", "Skin", skin);
  file.add(31, 30, "Deformer", "Cluster",
           cluster + array("Indexes", "0,1,2") + array("Weights", "1,1,1") +
               array("Transform", "0,1,0,0,-1,0,0,0,0,0,1,0,7,8,9,1"));
  file.connect(1, 31);
  return read(file);
}

TEST(FbxMeshes, AnInverseBindMatrixStartsWithTheGeometricTransform) {
  const ImportedModel imported =
      read_skinned(chain({{"GeometricScaling=2,1,1", "GeometricTranslation=1,0,0"}}), "");
  EXPECT_EQ(
      transform_point(imported.model.meshes[0].skin.joints.at(0).joint_from_object, {1, 0, 0}),
      (Vector3{7, 11, 9}));
  EXPECT_FALSE(warns(imported, "a pose does not cover"));
}

TEST(FbxMeshes, SkinningThatIsNotALinearBlendDrawsAWarning) {
  EXPECT_TRUE(
      warns(read_skinned(chain({{}}), "SkinningType: \"DualQuaternion\"\n"), "dual quaternions"));
  EXPECT_TRUE(warns(read_skinned(chain({{}}), "", "Mode: \"Additive\"\n"), "additive skinning"));
}

ModelMesh with_channel(const std::string& channel, int shapes) {
  File file = chain({{}});
  file.add(30, 100, "Deformer", "BlendShape");
  file.add(31, 30, "Deformer", "BlendShapeChannel", channel);
  for (int i = 0; i < shapes; ++i) {
    file.add(40 + i, 31, "Geometry", "Shape",
             array("Indexes", "2") + array("Vertices", concat("0,-2,", i)));
  }
  return read(file).model.meshes[0];
}

TEST(FbxMeshes, ABlendShapeHasItsDefaultWeightAndLeavesThePositions) {
  const ModelMesh mesh = with_channel("DeformPercent: 75\n", 1);
  EXPECT_TRUE(mesh.deforming);
  EXPECT_EQ(mesh.morph_weights, Floats{0.75});
  EXPECT_EQ(corner_positions(mesh), (Floats{0, 0, 0, 1, 0, 0, 0, 1, 0}));
  EXPECT_EQ(at_corners(mesh, Semantic::morph_position), (Floats{0, 0, 0, 0, 0, 0, 0, -2, 0}));
  EXPECT_EQ(with_channel("", 1).morph_weights, Floats{0});
  EXPECT_EQ(with_channel(table({"DeformPercent=-50"}), 1).morph_weights, Floats{-0.5});
  EXPECT_EQ(with_channel("DeformPercent: 50\n" + array("FullWeights", "10,20"), 1).morph_weights,
            Floats{0.5});
}

TEST(FbxMeshes, InBetweenShapesShareTheirChannelsWeight) {
  for (const auto& [percent, weights] : std::vector<std::pair<int, Floats>>{
           {0, {0, 0}}, {10, {0.5, 0}}, {20, {1, 0}}, {80, {0.25, 0.75}}, {140, {-0.5, 1.5}}}) {
    const std::string channel =
        concat("DeformPercent: ", percent, "\n", array("FullWeights", "20,100"));
    EXPECT_EQ(with_channel(channel, 2).morph_weights, weights) << percent;
  }
}

TEST(FbxMeshes, AVertexCacheDeforms) {
  File file = chain({{}});
  EXPECT_FALSE(read(file).model.meshes[0].deforming);
  file.add(30, 100, "Deformer", "VertexCacheDeformer");
  EXPECT_TRUE(read(file).model.meshes[0].deforming);
}

TEST(FbxMeshes, WhatIsLeftOutDrawsAWarning) {
  File curved = chain({{}});
  curved.add(101, 1, "Geometry", "NurbsSurface");
  EXPECT_TRUE(warns(read(curved), "NurbsSurface"));
  File stray = chain({{}});
  stray.add(2, 999, "Model", "Mesh");
  stray.connect(100, 2);
  EXPECT_TRUE(warns(read(stray), "not connected"));
}

TEST(FbxDamage, IsRefusedWithItsCause) {
  const std::string text = chain({{"InheritType=1"}}).text();
  EXPECT_TRUE(refuses("a.fbx", replaced(text, "0,1,-3", "0,1,-4"), "out of range"));
  EXPECT_TRUE(refuses("a.fbx", replaced(text, "0,0,0,1", "0,0,0,1.#INF"), "finite"));
  EXPECT_TRUE(refuses("a.fbx", replaced(text, "0,0,0,1", "0,0,0,1mm"), "not a number"));
  EXPECT_TRUE(refuses("a.fbx", chain({{"InheritType=3"}}).text(), "InheritType"));
  EXPECT_TRUE(refuses("a.fbx", text + replaced(std::string(9999, '.'), ".", "A: {"), "nested"));

  File loop = chain({{}, {}});
  loop.connect(1, 2);
  EXPECT_TRUE(refuses("a.fbx", loop.text(), "its own ancestor"));
  File doubling = chain(std::vector<std::vector<std::string>>(60));
  for (int id = 1; id <= 60; ++id) doubling.connect(id, id - 1);
  EXPECT_TRUE(refuses("a.fbx", doubling.text(), "limit"));
}

TEST(FbxDamage, EveryCutIsRefusedOrLosesNothing) {
  const std::string text = chain({{"Lcl Scaling=2,3,5"}}).text();
  for (const std::string& bytes : {text, to_binary(text, 7400), to_binary(text, 7500)}) {
    for (std::size_t size = 1; size < bytes.size(); size += 3) {
      const Result<ImportedModel> cut = try_import("a.fbx", bytes.substr(0, size));
      ASSERT_TRUE(!cut || matches(cut->model, {1, 3, 0, {{0, 0, 0}, {2, 3, 0}}})) << size;
    }
  }
}

}  // namespace
}  // namespace backcull::test::fbx_samples
