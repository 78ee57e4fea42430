// What is learnt of the files that Assimp reads, beyond what it reports.
#include "assimp/assimp_deformation.hpp"
#include "fixtures/samples.hpp"
#include "refusal.hpp"
#include "support/files.hpp"

#include <algorithm>

namespace backcull::test::assimp_files {
namespace {

using importing::concat;

std::string words(const std::vector<std::uint32_t>& values,
                  std::endian order = std::endian::little) {
  std::string bytes;
  for (const std::uint32_t value : values) bytes += bytes_of(value, order);
  return bytes;
}

std::string zeros(std::size_t count) {
  return std::string(count, '\0');
}

const std::string unit_scale = bytes_of(1.0F) + bytes_of(1.0F) + bytes_of(1.0F);

bool deforms(std::string_view name, std::string_view bytes) {
  const ImportedModel imported = import_as(name, bytes);
  EXPECT_EQ(imported.notes.size(), imported.model.meshes[0].deforming ? 1U : 0U);
  return imported.model.meshes[0].deforming;
}

std::string md2(std::uint32_t frames) {
  std::string bytes = "IDP2" + words({8, 1, 1, 52, 0, 3, 0, 1, 0, frames, 68, 68, 68, 80, 0, 0});
  bytes += words({0x10000, 2, 0});
  for (; frames > 0; --frames) bytes += concat(unit_scale, zeros(28), words({0, 1, 0x100}));
  return bytes + zeros(64);
}

std::string md3(std::uint32_t frames) {
  const std::uint32_t surface = 108 + 56 * frames;
  const std::uint32_t size = 144 + 24 * frames;
  std::string bytes = concat(
      "IDP3", words({15}), zeros(68),
      words({frames, 0, 1, 0, 108, surface, surface, surface + size}), zeros(56 * frames), "IDP3",
      zeros(68), words({frames, 0, 3, 1, 108, 120, 120, 144, size, 0, 1, 2}), zeros(24));
  for (; frames > 0; --frames) bytes += words({0, 0, 64, 0, 64 << 16, 0});
  return bytes;
}

TEST(AssimpDeformation, OneFrameIsStaticAndTwoAreNot) {
  EXPECT_FALSE(deforms("a.md2", md2(1)));
  EXPECT_TRUE(deforms("a.md2", md2(2)));
  EXPECT_FALSE(deforms("a.md3", md3(1)));
  EXPECT_TRUE(deforms("a.md3", md3(2)));
}

TEST(AssimpDeformation, UnrealsFramesAreInASecondFile) {
  for (const std::uint32_t frames : {1U, 2U}) {
    const TempFolder folder;
    folder.write("a_a.3d", words({frames | 12 << 16, 0, 1, 1 << 11, 0, 2, 2 << 11}));
    const std::string faces = concat(words({1 | 3 << 16}), zeros(44), words({1 << 16, 2, 0, 0}));
    EXPECT_EQ(import_file(folder.write("a_d.3d", faces)).model.meshes[0].deforming, frames > 1);
  }
}

std::string chunk(std::uint16_t tag, const std::string& body = "") {
  return concat(bytes_of(tag), words({static_cast<std::uint32_t>(body.size() + 6)}), body);
}

// The same file without and with what deforms it, as far as its headers go.
TEST(AssimpDeformation, IsFoundInEachFormatsOwnPlace) {
  const auto expect_told_apart = [](const char* extension, const auto& file) {
    EXPECT_EQ(importing::unreported_deformation("a", extension, file(0U)), "") << extension;
    const std::string moving = file(1U);
    EXPECT_NE(importing::unreported_deformation("a", extension, moving), "") << extension;
    for (std::size_t size = 0; size < moving.size(); ++size) {
      EXPECT_NO_THROW(importing::unreported_deformation("a", extension, moving.substr(0, size)));
    }
  };
  expect_told_apart("mdc", [](unsigned on) {
    return concat("IDPC", zeros(72), words({1 + on, 9}));
  });
  for (const char* magic : {"IDPO", "MDL3", "MDL4", "MDL5", "HMP5", "HMP7"}) {
    expect_told_apart("mdl",
                      [&](unsigned on) { return concat(magic, zeros(64), words({1 + on})); });
  }
  // A plain skin and a group of two, of 2 × 2 pixels, then 3 vertices, a triangle and a frame.
  expect_told_apart("mdl", [](unsigned on) {
    return concat("IDPO", zeros(44), words({2, 2, 2, 3, 1, 1, 0, 0, 0}), words({0, 9}),
                  words({1, 2, 9, 9, 9, 9}), std::string(52, 'x'), words({on, 5}));
  });
  expect_told_apart("mdl", [](unsigned on) { return "MDL7" + words({0, on}); });
  expect_told_apart("mdl", [](unsigned on) {
    const auto group = [](unsigned frames) {
      return concat(words({1, 48}), zeros(32), words({frames, 9}));
    };
    return concat("MDL7", words({0, 0, 2}), zeros(32), group(1), group(1 + on));
  });
  expect_told_apart("iqm",
                    [](unsigned on) { return concat("INTERQUAKEMODEL", zeros(53), words({on})); });
  expect_told_apart("lwo", [](unsigned on) {
    const auto size = [](unsigned bytes) { return words({bytes}, std::endian::big); };
    return concat("FORM", size(0), "LWO2TAGS", size(13), "VMAP....MORF.", zeros(1), "VMAP", size(4),
                  on ? "MORF" : "TXUV");
  });
  for (const char* code : {"KE", "AR"}) {
    expect_told_apart("blend", [&](unsigned on) {
      return concat("BLENDER_V249ME", zeros(2), words({4}, std::endian::big), zeros(12), "KE",
                    zeros(2), on ? code : "OB", zeros(18));
    });
  }
  expect_told_apart("3ds", [](unsigned on) {
    return chunk(0x4D4D, chunk(0xB000, chunk(0xB002) + chunk(0xB002, chunk(on ? 0xB026 : 0xB020))));
  });
  expect_told_apart("mesh", [](unsigned on) {
    return concat(
        "..[MeshSerializer_v1.8]\n",
        chunk(0x3000, concat(zeros(1), chunk(0x4000, "faces"), chunk(on ? 0xC000 : 0x9000))));
  });
}

TEST(AssimpDeformation, IsFoundInTextByItsKeyword) {
  for (const auto& [extension, still, moving] :
       {std::tuple{"ase", "*TM_ANIMATION {", "*MESH_ANIMATION {"},
        {"gltf", R"("skins": {})", R"("skins": {"a": {"inverseBindMatrices": "b"}})"},
        {"lws", "AddNullObject", "AddBone 40000000"},
        {"ogex", "VertexArray (attrib = \"position\")", "VertexArray (morph = 1)"},
        {"ogex", "IndexArray {", "Skin { BoneWeightArray {"},
        {"x3d", "<PositionInterpolator/>", "<CoordinateInterpolator/>"}}) {
    EXPECT_EQ(importing::unreported_deformation("a", extension, still), "") << still;
    EXPECT_NE(importing::unreported_deformation("a", extension, moving), "") << moving;
  }
}

TEST(AssimpDeformation, TheSkinsOfB3dAndMs3dAreReported) {
  const std::string one = bytes_of(1.0F);
  const std::vector<std::string> points{zeros(12), one + zeros(8), concat(zeros(4), one, zeros(4))};
  const auto tagged = [](const char* tag, const std::string& body) {
    return concat(tag, words({static_cast<std::uint32_t>(body.size())}), body);
  };
  const auto node = [&](const char* name, const std::string& body) {
    return tagged("NODE", concat(name, zeros(13), unit_scale, one, zeros(12), body));
  };
  const std::string mesh =
      tagged("MESH", concat(words({~0U}),
                            tagged("VRTS", concat(zeros(12), points[0], points[1], points[2])),
                            tagged("TRIS", words({~0U, 0, 1, 2}))));
  const std::string bone = node("bone", tagged("BONE", words({0}) + one));
  const std::string b3d = tagged("BB3D", words({1}) + node("body", mesh + bone));
  EXPECT_TRUE(import_as("a.b3d", b3d).model.meshes[0].deforming);

  const auto u16 = [](int value) { return bytes_of(static_cast<std::uint16_t>(value)); };
  std::string ms3d = concat("MS3D000000", words({4}), u16(3));
  for (const std::string& point : points) ms3d += concat(zeros(1), point, zeros(2));
  ms3d += concat(u16(1), u16(0), u16(0), u16(1), u16(2), zeros(62));  // A triangle.
  ms3d += concat(u16(1), zeros(33), u16(1), u16(0), "\xFF");          // A group.
  ms3d += concat(u16(0), one, zeros(8));  // No materials, and the frame rate.
  // A joint. Without its two keys, Assimp leaks memory.
  ms3d += concat(u16(1), zeros(1), "bone", zeros(28 + 32 + 24), u16(1), u16(1), zeros(32));
  EXPECT_TRUE(import_as("a.ms3d", ms3d).model.meshes[0].deforming);
}

const std::string ogre_mesh =
    "<mesh><submeshes><submesh material='m' usesharedvertices='false'>"
    "<faces count='1'><face v1='0' v2='1' v3='2'/></faces>"
    "<geometry vertexcount='3'><vertexbuffer positions='true'>"
    "<vertex><position x='0' y='0' z='0'/></vertex><vertex><position x='1' y='0' z='0'/></vertex>"
    "<vertex><position x='0' y='1' z='0'/></vertex></vertexbuffer></geometry>"
    "</submesh></submeshes></mesh>";

TEST(AssimpDeformation, OgrePosesCount) {
  const auto with = [](std::string_view poses) {
    return replaced(ogre_mesh, "</mesh>", concat("<poses>", poses, "</poses></mesh>"));
  };
  EXPECT_FALSE(deforms("a.mesh.xml", with("")));
  EXPECT_TRUE(
      deforms("a.mesh.xml", with("<pose><poseoffset index='0' x='1' y='0' z='0'/></pose>")));
}

TEST(AssimpFiles, OneThatIsOnlyAskedAboutIsRecordedAsMissing) {
  const TempFolder folder;
  const std::string link = "<skeletonlink name='rig.skeleton.xml'/></mesh>";
  const ImportedModel imported =
      import_file(folder.write("a.mesh.xml", replaced(ogre_mesh, "</mesh>", link)));
  EXPECT_EQ(std::ranges::count(imported.files_missing,
                               with_slashes(folder.file("rig.skeleton.xml")), with_slashes),
            1)
      << testing::PrintToString(imported.files_missing);
}

}  // namespace
}  // namespace backcull::test::assimp_files
