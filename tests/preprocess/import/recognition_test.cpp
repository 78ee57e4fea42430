// Files that are told by their contents: gzipped models, and formats that are refused by name.
#include <zlib.h>

#include "fixtures/samples.hpp"
#include "fuzz/zip_writer.hpp"
#include "support/files.hpp"

namespace backcull::test::recognition {
namespace {

using namespace std::string_literals;

// zlib's own format is the same deflate data between another header and checksum.
std::string gzipped(const std::string& bytes, const std::string& name = "") {
  const auto* data = reinterpret_cast<const Bytef*>(bytes.data());
  uLongf size = compressBound(static_cast<uLong>(bytes.size()));
  std::string packed(size, '\0');
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, data, static_cast<uLong>(bytes.size()));
  return "\x1F\x8B\x08" + little_endian(name.empty() ? 0 : 8, 7) +
         (name.empty() ? "" : name + '\0') + packed.substr(2, size - 6) +
         little_endian(crc32_z(0, data, bytes.size()), 4) + little_endian(bytes.size(), 4);
}

TEST(Gzip, AnyFormatIsReadWhateverTheNameSaysOfPacking) {
  std::vector<Sample> samples = line_samples(brick());
  samples.insert(samples.end(), {{"a.stl", to_binary_stl(brick())},
                                 {"a.ply", to_binary_ply(brick())},
                                 {"a.glb", to_glb(brick())},
                                 {"a.gltf", to_gltf(brick())},
                                 {"a.dae", to_collada(brick())}});
  for (const auto& [name, bytes] : samples) {
    for (const Sample& form : {Sample{name, gzipped(bytes)},
                               {name + ".GZ", gzipped(bytes)},
                               {name + ".gz", bytes},
                               {"download.gz", gzipped(bytes, name)},
                               {name + ".gz", gzipped(gzipped(bytes))}}) {
      EXPECT_TRUE(matches(import_as(form.name, form.bytes).model, brick_measures()))
          << name << " as " << form.name;
    }
  }
}

TEST(Gzip, X3dzIsX3d) {
  const std::string scene = "<X3D><Scene><Shape><Box size='2 3 5'/></Shape></Scene></X3D>";
  EXPECT_TRUE(matches(import_as("a.x3dz", gzipped(scene)).model, brick_measures({-1, -1.5, -2.5})));
}

TEST(Gzip, EveryMemberIsReadAndPaddingIsNot) {
  const std::string obj = to_obj(brick());
  const std::size_t cut = obj.rfind("f ");
  const std::string members = gzipped(obj.substr(0, cut)) + gzipped("") + gzipped(obj.substr(cut));
  EXPECT_TRUE(
      matches(import_as("a.obj.gz", members + std::string(9, '\0')).model, brick_measures()));
  EXPECT_TRUE(refuses("a.obj.gz", members + "more", "corrupt"));
}

TEST(Gzip, CompanionsAreFoundBesideThePackedFile) {
  const TempFolder folder;
  const GltfBuilder file = gltf_of(brick());
  const std::string buffer = folder.write("a.bin", file.buffer());
  const std::string gltf = folder.write("a.gltf.gz", gzipped(file.text(one_mesh, "a.bin")));
  EXPECT_EQ(import_file(gltf).files_read, (std::vector{gltf, buffer}));
  const std::string library = folder.write("a.mtl", "newmtl red\n");
  const std::string obj = folder.write("a.obj.gz", gzipped("mtllib a.mtl\n" + to_obj(brick())));
  EXPECT_EQ(import_file(obj).files_read, (std::vector{obj, library}));
}

TEST(Gzip, DamageIsRefused) {
  std::string packed = gzipped(to_obj(brick()));
  for (std::size_t size = 3; size < packed.size(); ++size) {
    EXPECT_TRUE(refuses("a.obj.gz", packed.substr(0, size), "truncated")) << size;
  }
  packed[packed.size() - 6] ^= 1;
  EXPECT_TRUE(refuses("a.obj.gz", packed, "corrupt"));
  EXPECT_TRUE(refuses("a.obj.gz", gzipped(""), "empty"));
}

TEST(Gzip, WhatUnpacksToFarMoreThanAModelWouldIsRefused) {
  const std::string mebibyte = gzipped(std::string(1 << 20, ' '));
  std::string bomb;
  for (int i = 0; i < 340; ++i) bomb += mebibyte;
  EXPECT_TRUE(refuses("a.obj.gz", bomb, "over the limit"));
}

TEST(Gzip, AFolderSearchTakesPackedModelsButNotArchives) {
  for (const char* name : {"a.obj.gz", "b/A.STL.GZ", "a.x3dz", "a.3mf"})
    EXPECT_TRUE(is_model_path(name)) << name;
  for (const char* name : {"a.tar.gz", "a.gz", "a.xml.gz", "a.obj/.gz", "gz"})
    EXPECT_FALSE(is_model_path(name)) << name;
  std::string tar = "a.obj" + std::string(252, '\0') + "ustar";
  tar.resize(512);
  EXPECT_TRUE(refuses("a.tar.gz", gzipped(tar + to_obj(brick())), "tar archive"));
}

TEST(Unreadable, UsdIsRefusedByNameOrContents) {
  const char* advice = "USD is not supported: export the scene as glTF";
  for (const char* name : {"a.usd", "a.USDA", "a.usdc", "a.usdz"})
    EXPECT_TRUE(refuses(name, "?", advice));
  for (const std::string& bytes : {"#usda 1.0\n"s, "PXR-USDC\0\x08"s,
                                   to_zip({{"a.usdc", "PXR-USDC"}}), gzipped("#usda 1.0\n")}) {
    EXPECT_TRUE(refuses("a.obj", bytes, advice));
  }
}

TEST(Unreadable, ZstandardIsNamed) {
  const std::string frame = "\x28\xB5\x2F\xFD\x20\x07\x39\0\0BLENDER"s;
  EXPECT_TRUE(refuses("a.blend", frame, "Blender files compressed with Zstandard"));
  EXPECT_TRUE(refuses("a.obj.zst", frame, "zstd -d"));
}

TEST(Unreadable, OldFbxIsRefusedWithItsVersion) {
  const std::string binary = "Kaydara FBX Binary  \0\x1A\0"s;
  EXPECT_TRUE(refuses("a.fbx", binary + little_endian(6100, 4),
                      "FBX 6.1 is too old: export it as FBX 2011"));
  EXPECT_TRUE(refuses("a.dat", binary + little_endian(7000, 4), "FBX 7.0 is too old"));
  EXPECT_FALSE(refuses("a.fbx", binary + little_endian(7100, 4), "too old"));
  EXPECT_TRUE(
      refuses("a.fbx", "FBXHeaderExtension: {\n\tFBXVersion: 6100\n}\n", "FBX 6.1 is too old"));
  EXPECT_TRUE(refuses("a.fbx", "; FBX 5.0.0 project file\n", "FBX 5.0 is too old"));
}

}  // namespace
}  // namespace backcull::test::recognition
