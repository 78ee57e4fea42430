// The public models of the data folder.
#include <sstream>

#include "fixtures/importing.hpp"
#include "real_models/verify.hpp"
#include "support/files.hpp"

namespace backcull::test {
namespace {

class DataFolder : public testing::Test {
 protected:
  void SetUp() override {
    if (!data_folder()) GTEST_SKIP() << "no data folder";
  }

  static ImportedModel gltf(std::string_view name) {
    return import_file(*data_folder() / "gltf" / utf8_path(name));
  }
};

TEST_F(DataFolder, EveryModelHasItsListedTrianglesAndEveryGltfSampleVerifies) {
  if (!BACKCULL_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
  if (!BACKCULL_HAS_DRACO) GTEST_SKIP() << "built without Draco";
  std::istringstream credits(read_file(*data_folder() / "CREDITS.tsv"));
  std::string line;
  std::getline(credits, line);
  std::size_t models = 0;
  for (; std::getline(credits, line); ++models) {
    std::string file;
    std::string use;
    std::string triangles;
    std::istringstream(line) >> file >> use >> triangles;
    SCOPED_TRACE(file);
    const Model model = import_file(*data_folder() / utf8_path(file)).model;
    EXPECT_TRUE(triangles == "-" || triangles == std::to_string(triangle_count(model)))
        << triangle_count(model);
    if (file.starts_with("gltf/")) expect_bakes_and_verifies(model);
  }
  EXPECT_GT(models, 0U);
}

TEST_F(DataFolder, CompressedAvocadosMatchThePlainOne) {
  if (!BACKCULL_HAS_DRACO) GTEST_SKIP() << "built without Draco";
  const Model plain = gltf("Avocado/Avocado.gltf").model;
  for (const char* name : {"Avocado-Quantized/Avocado.gltf", "Avocado-Draco/Avocado.gltf"}) {
    const Model model = gltf(name).model;
    EXPECT_TRUE(matches(model, measure(plain), 3e-4)) << name;
    const std::vector<float> normals = at_corners(model.meshes[0], Semantic::normal);
    ASSERT_EQ(normals.size(), 682U * 9);
    for (std::size_t i = 0; i < normals.size(); i += 3) {
      ASSERT_NEAR(std::hypot(normals[i], normals[i + 1], normals[i + 2]), 1, 0.02) << name;
    }
  }
}

TEST_F(DataFolder, MeshoptCompressionIsDecoded) {
  const Measures pirate = measure(gltf("pirate-meshopt.glb").model);
  EXPECT_EQ(pirate.triangles, 5010U);
  EXPECT_GT(pirate.volume, 0);
}

TEST_F(DataFolder, AMeshIsStoredOnceHoweverOftenItIsPlaced) {
  const Model cubes = gltf("SimpleInstancing.glb").model;
  EXPECT_EQ(cubes.meshes.size(), 1U);
  EXPECT_EQ(cubes.instances.size(), 125U);
  EXPECT_TRUE(matches(gltf("SimpleMeshes/SimpleMeshes.gltf").model, {2, 1, 0, {{}, {2, 1, 0}}}));
}

TEST_F(DataFolder, InterleavedAndSparseAccessorsAreRead) {
  EXPECT_TRUE(
      matches(gltf("BoxInterleaved.glb").model, {12, 6, 1, {{-0.5, -0.5, -0.5}, {0.5, 0.5, 0.5}}}));
  EXPECT_TRUE(matches(gltf("SimpleSparseAccessor/SimpleSparseAccessor.gltf").model,
                      {12, 12, 0, {{}, {6, 4, 0}}}));
}

TEST_F(DataFolder, EveryPrimitiveModeFacesForwardOrIsReported) {
  const ImportedModel imported = gltf("MeshPrimitiveModes/MeshPrimitiveModes.gltf");
  EXPECT_TRUE(warns(imported, "7 points and 19 lines"));
  for (const ModelMesh& mesh : imported.model.meshes) {
    const std::vector<float> p = corner_positions(mesh);
    for (std::size_t i = 0; i < p.size(); i += 9) {
      EXPECT_GT((p[i + 3] - p[i]) * (p[i + 7] - p[i + 1]),
                (p[i + 4] - p[i + 1]) * (p[i + 6] - p[i]));
    }
  }
}

TEST_F(DataFolder, SkinnedMorphedAndDoubleSidedMeshesAreMarked) {
  for (const char* name : {"Fox.glb", "RiggedSimple.glb", "AnimatedMorphCube.glb"}) {
    EXPECT_TRUE(gltf(name).model.meshes[0].deforming) << name;
  }
  EXPECT_EQ(gltf("Fox.glb").model.meshes[0].skin.joints.size(), 24U);
  EXPECT_TRUE(gltf("TwoSidedPlane/TwoSidedPlane.gltf").model.meshes[0].double_sided);
  EXPECT_EQ(gltf("Unicode❤♻Test.glb").model.meshes[0].name, "Unicode❤♻Mesh");
}

}  // namespace
}  // namespace backcull::test
