// glTF 2, against the rules of its specification and extensions.
#include <meshoptimizer.h>

#include "fixtures/samples.hpp"
#include "refusal.hpp"
#include "support/files.hpp"
#include "support/matrices.hpp"

namespace backcull::test {
namespace {

using importing::concat;
using Floats = std::vector<float>;

const Shape triangle{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}};

std::string brick_with(const std::string& members) {
  return gltf_of(brick({0, 0, 0})).text(one_mesh + ", " + members);
}

TEST(Gltf, NodesComposeScaleThenRotationThenTranslationUnderTheirParents) {
  const Model model = import_as("a.gltf", brick_with(R"("scenes": [{"nodes": [0]}], "nodes": [
      {"children": [1], "matrix": [2,0,0,0, 0,2,0,0, 0,0,2,0, 100,0,0,1]},
      {"name": "part", "mesh": 0, "translation": [10, 0, 0], "rotation": [0, 0, 0.7071, 0.7071],
       "scale": [-1, 1, 1]},
      {"name": "outside the scene", "mesh": 0}])"))
                          .model;
  EXPECT_TRUE(matches(model, {12, 248, 240, {{114, -4, 0}, {120, 0, 10}}}));
  EXPECT_EQ(model.instances[0].name, "part");
}

TEST(Gltf, OnlyTheDefaultSceneIsBakedAndTheUserIsTold) {
  const ImportedModel imported = import_as("a.gltf", brick_with(R"("scene": 1,
      "scenes": [{"nodes": [0]}, {"nodes": [1]}],
      "nodes": [{"mesh": 0}, {"mesh": 0, "translation": [7, 0, 0]}])"));
  EXPECT_TRUE(matches(imported.model, brick_measures({7, 0, 0})));
  EXPECT_TRUE(warns(imported, "2 scenes"));
}

TEST(Gltf, InstancingAppliesBeforeTheNodesOwnTransform) {
  GltfBuilder file = gltf_of(brick({0, 0, 0}));
  file.add(Floats{0, 0, 0, 10, 0, 0}, "VEC3");
  file.add(std::vector<std::int16_t>{0, 0, 0, 32767, 0, 0, 32767, 0}, "VEC4",
           R"(, "normalized": true)");
  const Model model = import_as("a.glb", file.binary(one_mesh + R"(, "nodes": [{"mesh": 0,
      "scale": [2, 2, 2], "extensions": {"EXT_mesh_gpu_instancing":
      {"attributes": {"TRANSLATION": 2, "ROTATION": 3}}}}])"))
                          .model;
  EXPECT_EQ(model.meshes.size(), 1U);
  EXPECT_TRUE(matches(model, {24, 496, 480, {{0, -6, 0}, {20, 6, 10}}}));
}

TEST(Gltf, StripsAndFansKeepTheirWinding) {
  const auto corners = [](int mode, const std::vector<std::uint32_t>& order) {
    const Shape square{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}, {order}};
    const std::string text =
        replaced(to_gltf(square), "\"indices\"", concat("\"mode\": ", mode, ", \"indices\""));
    return corner_positions(import_as("a.gltf", text).model.meshes[0]);
  };
  EXPECT_EQ(corners(5, {0, 1, 2, 3}),
            (Floats{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0}));
  EXPECT_EQ(corners(6, {0, 1, 3, 2}),
            (Floats{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0}));
}

TEST(Gltf, AnIncompleteLastTriangleDrawsAWarning) {
  Shape shape = brick();
  shape.faces.push_back({0, 1});
  EXPECT_TRUE(warns(import_as("a.glb", to_glb(shape)), "incomplete last triangle"));
}

TEST(Gltf, KeepsAttributesOfEveryComponentType) {
  GltfBuilder file = gltf_of(triangle);
  const char* normalized = R"(, "normalized": true)";
  file.add(std::vector<std::int8_t>{0, 0, 127, 0, -128, 0, -127, 0, 0}, "VEC3", normalized);
  file.add(Floats{1, 0, 0, -1, 1, 0, 0, -1, 1, 0, 0, 1}, "VEC4");
  file.add(std::vector<std::uint16_t>{0, 1, 2, 3, 4, 65535}, "VEC2");
  file.add(std::vector<std::uint8_t>{255, 0, 0, 0, 255, 0, 0, 0, 51}, "VEC3", normalized);
  const std::string meshes =
      replaced(one_mesh, "\"POSITION\": 0",
               R"("POSITION": 0, "NORMAL": 2, "TANGENT": 3, "TEXCOORD_1": 4, "COLOR_0": 5)");
  const ModelMesh mesh = import_as("a.glb", file.binary(meshes)).model.meshes[0];
  EXPECT_EQ(at_corners(mesh, Semantic::normal), (Floats{0, 0, 1, 0, -1, 0, -1, 0, 0}));
  EXPECT_EQ(at_corners(mesh, Semantic::tangent), (Floats{1, 0, 0, -1, 1, 0, 0, -1, 1, 0, 0, 1}));
  EXPECT_EQ(at_corners(mesh, Semantic::uv, 1), (Floats{0, 1, 2, 3, 4, 65535}));
  EXPECT_EQ(at_corners(mesh, Semantic::color), (Floats{1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0.2F, 1}));
}

TEST(Gltf, KeepsSkinsSparseMorphTargetsAndMaterials) {
  for (const char* name : {"shapes.gltf", "shapes.glb"}) {
    const Model model = import_file(source_folder() / "tests/fuzz/seeds" / name).model;
    const ModelMesh& cloth = model.meshes[0];
    EXPECT_EQ(cloth.material, "silk");
    EXPECT_TRUE(cloth.double_sided && cloth.deforming);
    ASSERT_EQ(cloth.skin.joints.size(), 2U);
    EXPECT_EQ(cloth.skin.joints[1].name, "knee");
    EXPECT_EQ(cloth.skin.joints[1].joint_from_object(0, 3), -2);
    EXPECT_EQ(Floats(cloth.skin.weights.begin(), cloth.skin.weights.begin() + 4),
              (Floats{0.8F, 0.2F, 0, 0}));
    EXPECT_EQ(cloth.skin.joint_indices[0], 1);
    Floats offsets(18);
    offsets.back() = 5;
    EXPECT_EQ(at_corners(cloth, Semantic::morph_position), offsets);
    EXPECT_FALSE(model.meshes[1].double_sided || model.meshes[1].deforming);
  }
}

TEST(Gltf, AMeshIsDoubleSidedIfAnyOfItsMaterialVariantsIs) {
  const std::string text = replaced(brick_with(R"("materials": [{}, {"doubleSided": true}])"),
                                    "\"indices\"", R"("material": 0,
      "extensions": {"KHR_materials_variants": {"mappings": [{"material": 1}]}}, "indices")");
  EXPECT_TRUE(import_as("a.gltf", text).model.meshes[0].double_sided);
  const std::string plain = replaced(text, "\"material\": 1", "\"material\": 0");
  EXPECT_FALSE(import_as("a.gltf", plain).model.meshes[0].double_sided);
}

TEST(Gltf, RebasingAMeshMovesItsInverseBindMatricesWithIt) {
  GltfBuilder file;
  file.add(std::vector<std::uint32_t>{1000000001, 0, 0, 1000000002, 0, 0, 1000000001, 1, 0},
           "VEC3");
  file.add(std::vector<std::uint8_t>(12), "VEC4");
  file.add(Floats(12, 0.25), "VEC4");
  const ModelMesh mesh = import_as("a.glb", file.binary(R"("meshes": [{"primitives": [{"attributes":
      {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]}], "nodes": [{"mesh": 0, "skin": 0}],
      "skins": [{"joints": [0]}])"))
                             .model.meshes[0];
  const Floats p = corner_positions(mesh);
  EXPECT_EQ(transform_point(mesh.skin.joints.at(0).joint_from_object, {p[0], p[1], p[2]}),
            (Vector3{1000000001, 0, 0}));
}

TEST(Gltf, AnUnknownRequiredExtensionIsRefusedByNameUnlessItIsAboutLooks) {
  for (const char* name : {"KHR_materials_future", "EXT_texture_webp", "KHR_lights_punctual"}) {
    EXPECT_TRUE(try_import("a.gltf", brick_with(concat(R"("images": [{"uri": "absent.png"}],
        "extensionsRequired": [")",
                                                       name, "\"]"))));
  }
  EXPECT_TRUE(try_import("a.gltf", brick_with(R"("extensionsUsed": ["ACME_mesh_fold"])")));
  EXPECT_TRUE(refuses("a.gltf", brick_with(R"("extensionsRequired": ["ACME_mesh_fold"])"),
                      "ACME_mesh_fold"));
  EXPECT_TRUE(refuses("a.gltf", replaced(to_gltf(brick()), "\"2.0\"", "\"3.0\""), "version '3.0'"));
}

// A triangle whose positions are `stream`, compressed with meshoptimizer.
std::string compressed_triangle(const std::vector<std::uint8_t>& stream, std::string_view filter) {
  GltfBuilder file;
  file.add(stream, "SCALAR");
  const std::string text =
      file.text(R"("meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}])");
  return replaced(
      replaced(text, concat("5121, \"count\": ", stream.size(), ", \"type\": \"SCALAR\""),
               R"(5126, "count": 3, "type": "VEC3")"),
      "\"byteOffset\": 0",
      concat(R"("extensions": {"EXT_meshopt_compression": {"buffer": 0, "count": 3,
                         "byteStride": 12, "mode": "ATTRIBUTES", "filter": ")",
             filter, R"(", "byteLength": )", stream.size(), "}}"));
}

TEST(Gltf, MeshoptStreamsAreDecodedOrRefusedByCodecVersion) {
  const Floats positions{0, 0, 0, 1, 0, 0, 0, 1, 0};
  std::vector<std::uint8_t> stream(meshopt_encodeVertexBufferBound(3, 12));
  stream.resize(meshopt_encodeVertexBuffer(stream.data(), stream.size(), positions.data(), 3, 12));
  const Model model = import_as("a.gltf", compressed_triangle(stream, "NONE")).model;
  EXPECT_EQ(corner_positions(model.meshes[0]), positions);
  EXPECT_TRUE(refuses("a.gltf", compressed_triangle(stream, "SWIRL"), "filter 'SWIRL'"));
  stream.pop_back();
  EXPECT_TRUE(refuses("a.gltf", compressed_triangle(stream, "NONE"), "corrupt"));
  stream[0] |= 9;
  EXPECT_TRUE(refuses("a.gltf", compressed_triangle(stream, "NONE"),
                      "EXT_meshopt_compression uses codec version 9"));
}

TEST(Gltf, DracoDataOfALaterVersionIsRefusedByName) {
  if (!BACKCULL_HAS_DRACO) GTEST_SKIP() << "built without Draco";
  GltfBuilder file = gltf_of(triangle);
  file.add(std::vector<std::uint8_t>{'D', 'R', 'A', 'C', 'O', 9, 0, 1, 1, 0, 0, 0}, "SCALAR");
  const std::string bytes = file.binary(replaced(one_mesh, "\"indices\"", R"("extensions":
      {"KHR_draco_mesh_compression": {"bufferView": 2, "attributes": {"POSITION": 0}}}, "indices")"));
  EXPECT_TRUE(refuses("a.glb", bytes, "KHR_draco_mesh_compression"));
  EXPECT_TRUE(refuses("a.glb", bytes, "version"));
}

TEST(Gltf, FindsItsBufferHoweverTheNameIsWritten) {
  const TempFolder folder;
  const GltfBuilder file = gltf_of(brick());
  const std::string buffer = folder.write("my data/100%.bin", file.buffer());
  for (const char* uri : {"my%20data/100%25.bin", "my data/100%.bin", "my data\\\\100%.bin"}) {
    const std::string path = folder.write("a.gltf", file.text(one_mesh, uri));
    const ImportedModel imported = import_file(path);
    EXPECT_TRUE(matches(imported.model, brick_measures())) << uri;
    EXPECT_EQ(imported.files_read, (std::vector{path, buffer}));
  }
}

TEST(Gltf, ABufferFoundByItsUnescapedNameDependsOnTheAbsenceOfTheEscapedOne) {
  const TempFolder folder;
  const GltfBuilder file = gltf_of(brick());
  const std::string buffer = folder.write("a%20b.bin", file.buffer());
  const std::string path = folder.write("a.gltf", file.text(one_mesh, "a%20b.bin"));
  const ImportedModel imported = import_file(path);
  EXPECT_EQ(imported.files_read, (std::vector{path, buffer}));
  EXPECT_EQ(imported.files_missing, std::vector{folder.file("a b.bin")});
}

TEST(Gltf, ABufferThatIsMissingOrShortIsNamed) {
  const TempFolder folder;
  const GltfBuilder file = gltf_of(brick());
  const std::string path = folder.write("a.gltf", file.text(one_mesh, "a.bin"));
  EXPECT_TRUE(is_refusal(import_model(path), "a.gltf", "a.bin: No such file"));
  folder.write("a.bin", file.buffer().substr(0, 100));
  EXPECT_TRUE(is_refusal(import_model(path), "a.gltf", "('a.bin') is truncated"));
  EXPECT_TRUE(refuses("a.gltf", file.text(one_mesh, "scheme://a.bin"), "only files"));
}

TEST(Gltf, TextInALegacyCodePageIsNeverSilent) {
  const ImportedModel latin =
      import_as("a.gltf", brick_with("\"nodes\": [{\"mesh\": 0, \"name\": \"\xE9\"}]"));
  EXPECT_EQ(latin.model.instances[0].name, "\xC3\xA9");
  EXPECT_TRUE(warns(latin, "Latin-1"));
  // In Shift JIS, the second byte of this character is a backslash.
  EXPECT_TRUE(refuses("a.gltf", brick_with("\"extras\": \"\x95\x5C\""), "not in UTF-8"));
}

TEST(Gltf, MistakesAreRefusedWithTheirPlace) {
  const std::string text = to_gltf(brick());
  EXPECT_TRUE(refuses("a.gltf", replaced(text, "\"count\": 8", "\"count\": 9"),
                      "accessors[0] is out of range"));
  EXPECT_TRUE(refuses("a.gltf", replaced(text, "\"count\": 8", "\"count\": \"8\""),
                      "accessors[0].count must be"));
  EXPECT_TRUE(refuses("a.gltf", replaced(text, "\"indices\": 1", "\"indices\": 2"),
                      "primitives[0].indices is index 2"));
  EXPECT_TRUE(
      refuses("a.gltf", replaced(text, "\"indices\": 1", "\"indices\": 1,"), "invalid JSON"));
  EXPECT_TRUE(refuses("a.gltf", brick_with(R"("scenes": [{"nodes": [0]}],
      "nodes": [{"children": [1]}, {"children": [0]}])"),
                      "nodes[0] is its own ancestor"));
  EXPECT_TRUE(refuses("a.gltf", brick_with(R"("nodes": [{"mesh": 0,
      "matrix": [1,0,0,5, 0,1,0,0, 0,0,1,0, 0,0,0,1]}])"),
                      "not affine"));
}

}  // namespace
}  // namespace backcull::test
