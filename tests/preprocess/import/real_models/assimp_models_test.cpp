// Debian's assimp-testmodels: some 400 files in 40 formats.
#include <algorithm>
#include <map>
#include <sstream>

#include "bake/isolated_import.hpp"
#include "fixtures/samples.hpp"
#include "fuzz/check_model.hpp"
#include "real_models/verify.hpp"
#include "support/files.hpp"

namespace backcull::test {
namespace {

namespace fs = std::filesystem;

const fs::path root = "/usr/share/assimp/models";

class AssimpModels : public testing::Test {
 protected:
  void SetUp() override {
    if (!BACKCULL_HAS_ASSIMP) GTEST_SKIP() << "built without Assimp";
    if (!BACKCULL_HAS_DRACO) GTEST_SKIP() << "built without Draco";
    if (!fs::is_directory(root)) GTEST_SKIP() << "assimp-testmodels is not installed";
  }
};

// From the start of a path to words of the cause.
std::multimap<std::string, std::string> read_refusals() {
  std::istringstream lines(
      read_file(source_folder() / "tests/preprocess/import/real_models/refusals.tsv"));
  std::multimap<std::string, std::string> refusals;
  for (std::string line; std::getline(lines, line);) {
    const std::size_t tab = line.find('\t');
    if (!line.starts_with('#')) refusals.emplace(line.substr(0, tab), line.substr(tab + 1));
  }
  return refusals;
}

// A listed file may import, since a later Assimp reads more.
TEST_F(AssimpModels, EachBakesAndVerifiesOrIsRefusedWithItsCause) {
  const std::multimap<std::string, std::string> refusals = read_refusals();
  std::size_t baked = 0;
  for (const fs::path& path : fs::recursive_directory_iterator(root)) {
    if (!fs::is_regular_file(path) || !is_model_path(path.string())) continue;
    const std::string name = path.lexically_relative(root).generic_string();
    SCOPED_TRACE(name);
    const Result<ImportedModel> imported = tools::import_isolated(path.generic_string());
    if (imported) {
      EXPECT_FALSE(name.starts_with("invalid/empty"));
      check_model(imported->model);
      expect_bakes_and_verifies(imported->model);
      ++baked;
      continue;
    }
    const auto listed =
        std::find_if(refusals.rbegin(), refusals.rend(),
                     [&name](const auto& entry) { return name.starts_with(entry.first); });
    const auto [first, end] = refusals.equal_range(listed == refusals.rend() ? "" : listed->first);
    EXPECT_TRUE(std::any_of(first, end, [&](const auto& entry) {
      return static_cast<bool>(is_refusal(imported, name, entry.second));
    })) << imported.error().message;
  }
  EXPECT_GE(baked, 300U);
  RecordProperty("baked", static_cast<int>(baked));
}

TEST_F(AssimpModels, Utf16FilesMatchTheirPlainTwins) {
  for (const auto& [wide, plain] : std::map<std::string, std::string>{
           {"AC/SphereWithLight_UTF16LE.ac", "AC/SphereWithLight_UTF8BOM.ac"},
           {"ASE/ThreeCubesGreen_UTF16BE.ASE", "ASE/ThreeCubesGreen.ASE"},
           {"Collada/cube_UTF16LE.dae", "Collada/cube_UTF8BOM.dae"},
           {"OBJ/box_UTF16BE.obj", "OBJ/box.obj"}}) {
    EXPECT_TRUE(matches(import_file(root / wide).model, measure(import_file(root / plain).model)))
        << wide;
  }
}

void expect_same_model(const fs::path& name, const std::vector<std::string>& forms) {
  const Measures expected = measure(import_file(root / name).model);
  for (const std::string& form : forms) {
    const Result<ImportedModel> imported = try_import(name.filename().string(), form);
    ASSERT_TRUE(imported) << imported.error().message;
    EXPECT_TRUE(matches(imported->model, expected)) << name << ", form " << &form - forms.data();
  }
}

TEST_F(AssimpModels, TextFormatsTakeAnyLineEndsWhiteSpaceAndPadding) {
  for (const char* name :
       {"AC/SphereWithLight_UTF8BOM.ac", "ASE/ThreeCubesGreen.ASE", "DXF/PinkEggFromLW.dxf",
        "FBX/cubes_with_names.fbx", "MD5/SimpleCube.md5mesh", "OpenGEX/Example.ogex",
        "SMD/triangle.smd", "X/test.x"}) {
    std::string text = read_file(root / name);
    std::erase(text, '\r');
    expect_same_model(name, {replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
                             replaced(text, "\n", " \n\t"), "\xEF\xBB\xBF" + text, text + "\x1A",
                             text + std::string(100, '\0')});
  }
}

TEST_F(AssimpModels, BinaryFormatsTakePadding) {
  for (const char* name : {"3DS/fels.3ds", "FBX/box.fbx", "LWO/LWO2/boxuv.lwo"}) {
    expect_same_model(name, {read_file(root / name) + std::string(100, '\0')});
  }
}

TEST_F(AssimpModels, AFileCutAfterAWholeLineIsRefused) {
  for (const fs::path name : {"3DS/fels.3ds", "DXF/PinkEggFromLW.dxf", "FBX/cubes_with_names.fbx",
                              "SMD/WusonSMD.smd", "X/test.x"}) {
    const std::string bytes = read_file(root / name);
    const std::string half = bytes.substr(0, bytes.rfind('\n', bytes.size() / 2) + 1);
    EXPECT_FALSE(try_import(name.filename().string(), half)) << name;
  }
}

TEST_F(AssimpModels, FacesThatAssimpDropsDrawAWarning) {
  EXPECT_TRUE(warns(import_file(root / "glTF/IncorrectVertexArrays/Cube_v1.gltf"), "dropped"));
}

TEST_F(AssimpModels, PolyfacesWithHiddenEdgesKeepEveryFace) {
  const ImportedModel imported = import_file(root / "DXF/issue_2229.dxf");
  EXPECT_EQ(measure(imported.model).triangles, 1060U + 2 * 230U);  // Triangles and quads.
  EXPECT_TRUE(imported.warnings.empty());
}

TEST_F(AssimpModels, SidednessFollowsTheFile) {
  const auto any_double_sided = [](const char* name) {
    return std::ranges::any_of(import_file(root / name).model.meshes, &ModelMesh::double_sided);
  };
  EXPECT_TRUE(any_double_sided("LWO/LWO2/transparency.lwo"));
  for (const char* name : {"PLY/Wuson.ply", "OFF/Wuson.off", "ASE/ThreeCubesGreen.ASE",
                           "LWO/LWO2/boxuv.lwo", "3DS/fels.3ds", "FBX/box.fbx"}) {
    EXPECT_FALSE(any_double_sided(name)) << name;
  }
}

TEST_F(AssimpModels, FramesSkinsAndMorphsMakeAMeshDeforming) {
  const auto deforms = [](const char* name) {
    return std::ranges::any_of(import_file(root / name).model.meshes, &ModelMesh::deforming);
  };
  for (const char* name :
       {"3D/box_d.3d", "BLEND/blender_269_regress1.blend", "MDC/spider.mdc",
        "Collada/library_animation_clips.dae", "FBX/huesitos.fbx", "IQM/mrfixit.iqm",
        "MD2/faerie.md2", "MD5/SimpleCube.md5mesh", "MDL/MDL (HL1)/man.mdl",
        "MDL/MDL3 (3DGS A4)/minigun.MDL", "SMD/WusonSMD.smd", "X/BCN_Epileptic.X"}) {
    EXPECT_TRUE(deforms(name)) << name;
  }
  // Nodes that move leave their meshes rigid.
  for (const char* name :
       {"3DS/RotatingCube.3DS", "ASE/RotatingCube.ASE", "BLEND/BlenderDefault_271.blend",
        "Collada/anims_with_full_rotations_between_keys.DAE", "FBX/spider.fbx", "HMP/terrain.hmp",
        "LWO/LWO2/boxuv.lwo", "LWS/move_x.lws", "MDL/MDL7 (3DGS A7)/PhosphoricAcid_MDl7.mdl",
        "Ogre/TheThing/Mesh.mesh.xml", "OpenGEX/Example.ogex", "X/test.x",
        "glTF/CesiumMilkTruck/CesiumMilkTruck.gltf"}) {
    EXPECT_FALSE(deforms(name)) << name;
  }
}

TEST_F(AssimpModels, AZaeFileMatchesItsPlainTwin) {
  const Measures plain = measure(import_file(root / "Collada/duck.dae").model);
  for (const char* name : {"Collada/duck.zae", "Collada/duck_nomanifest.zae"}) {
    EXPECT_TRUE(matches(import_file(root / name).model, plain)) << name;
  }
}

}  // namespace
}  // namespace backcull::test
