// Baking glTF from C++, and taking the extension's bytes to the runtime as any loader would.
#include <backcull/backcull.h>
#include <backcull/gltf.hpp>

#include <nlohmann/json.hpp>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstring>

#include "fixtures/samples.hpp"
#include "support/baking.hpp"
#include "support/files.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

namespace backcull::test {
namespace {

class BakeGltf : public testing::Test {
 protected:
  BakeGltf() {
    const ModelMesh mesh = sphere(12);
    GltfBuilder builder;
    builder.add(mesh.positions, "VEC3");
    builder.add(mesh.indices, "SCALAR");
    source = folder.write("a.glb", builder.binary(one_mesh));
  }

  /// Bakes, and loads the result.
  Asset load(const BakeOptions& options = {.draw_cost = 0}) {
    const Result<BakedGltf> baked = bake_gltf(source, folder.file("out/b.gltf"), options);
    if (!baked) throw std::runtime_error(baked.error().message);
    const auto json = nlohmann::json::parse(read_file(folder.file("out/b.gltf")));
    const std::string buffer = read_file(folder.file("out/b.bin"));
    const auto copy_view = [&](std::size_t index, auto& values) {
      const nlohmann::json& view = json["bufferViews"][index];
      const std::size_t size = view["byteLength"];
      values.resize(size / sizeof values[0]);
      std::memcpy(values.data(), &buffer.at(view.value("byteOffset", 0)), size);
    };
    copy_view(0, positions);
    copy_view(1, indices);
    copy_view(json["extensions"]["BACKCULL_clusters"]["bufferView"], cull_data);
    return *Asset::open_memory(cull_data);
  }

  MeshArrays arrays() const {
    return {
        .positions = positions.data(), .vertex_count = positions.size() / 3, .indices32 = indices};
  }

  TempFolder folder;
  std::string source;
  std::vector<float> positions;
  std::vector<std::uint32_t> indices;
  std::vector<std::byte> cull_data;
};

TEST_F(BakeGltf, GivesCullDataThatFitsTheFile) {
  const Asset asset = load();
  const Result<const Mesh*> mesh = asset.mesh_for(0, arrays());
  ASSERT_TRUE(mesh) << mesh.error().message;
  EXPECT_TRUE((*mesh)->indices.empty());
  EXPECT_LT(triangles_in(cull_ranges(**mesh, View(look_at({0, 0, 5})))),
            indices.size() / 3 * 7 / 10);
}

TEST_F(BakeGltf, TheChecksumIsThatOfTheSpecification) {
  const Asset asset = load();
  std::uint64_t checksum = 0;
  for (std::size_t first = 0; first < indices.size(); first += 3) {
    std::array<std::array<std::uint32_t, 9>, 3> turns{};
    for (std::size_t i = 0; i < 27; ++i) {
      const float value = positions[3 * std::size_t{indices[first + (i / 9 + i / 3) % 3]} + i % 3];
      turns[i / 9][i % 9] = value == 0 ? 0 : std::bit_cast<std::uint32_t>(value);
    }
    checksum = XXH3_64bits_withSeed(std::ranges::min(turns).data(), 36, checksum);
  }
  EXPECT_EQ(asset.meshes()[0].checksum, checksum);
}

TEST_F(BakeGltf, ALoaderMayNarrowIndicesAndInterleaveVertices) {
  const Asset asset = load({.preset = Preset::meshlets});
  EXPECT_EQ(asset.meshes()[0].meshlet_runs.size(), 4 * asset.meshes()[0].meshlets.size());
  const std::vector<std::uint16_t> narrow(indices.begin(), indices.end());
  std::vector<float> rows;
  for (std::size_t i = 0; i < positions.size(); i += 3) {
    rows.insert(rows.end(), {positions[i], positions[i + 1], positions[i + 2], 7, 7});
  }
  EXPECT_TRUE(asset.mesh_for(0, {.positions = rows.data(),
                                 .vertex_count = rows.size() / 5,
                                 .position_stride = 5 * sizeof(float),
                                 .indices16 = narrow}));
}

TEST_F(BakeGltf, OtherTrianglesAreAMismatch) {
  const Asset asset = load();
  const auto code = [&](std::size_t index, const MeshArrays& geometry) {
    const auto mesh = asset.mesh_for(index, geometry);
    return mesh ? ErrorCode{} : mesh.error().code;
  };
  EXPECT_EQ(code(1, arrays()), ErrorCode::mismatch);
  EXPECT_EQ(code(0, {}), ErrorCode::invalid_argument);
  EXPECT_EQ(code(0, {.positions = positions.data(), .vertex_count = 3}), ErrorCode::mismatch);
  indices.back() = 0xFFFFFFFF;
  EXPECT_EQ(code(0, arrays()), ErrorCode::mismatch);
  // A .bcull file has no checksums, so nothing can be said to fit it.
  const Baked plain = bake(grid(1));
  EXPECT_FALSE(plain.asset.mesh_for(0, {.positions = plain.mesh().positions.data(),
                                        .vertex_count = 4,
                                        .indices32 = plain.mesh().indices}));
}

TEST_F(BakeGltf, TheCApiChecksTheTrianglesToo) {
  load();
  backcull_asset* asset = nullptr;
  ASSERT_EQ(backcull_asset_open_memory(cull_data.data(), cull_data.size(), &asset, nullptr),
            BACKCULL_OK);
  backcull_geometry geometry{positions.data(), positions.size() / 3, 12,
                             indices.data(),   indices.size(),       4};
  const backcull_mesh* mesh = nullptr;
  backcull_error error;
  EXPECT_EQ(backcull_asset_mesh_for(asset, 0, &geometry, &mesh, &error), BACKCULL_OK);
  EXPECT_EQ(mesh, backcull_asset_mesh(asset, 0));

  positions[3 * std::size_t{indices[0]}] += 1;
  EXPECT_EQ(backcull_asset_mesh_for(asset, 0, &geometry, &mesh, &error), BACKCULL_ERROR_MISMATCH);
  EXPECT_EQ(mesh, nullptr);
  EXPECT_STREQ(error.message, "the triangles were reordered or changed after the bake");
  geometry.index_size = 1;
  EXPECT_EQ(backcull_asset_mesh_for(asset, 0, &geometry, &mesh, nullptr),
            BACKCULL_ERROR_INVALID_ARGUMENT);
  EXPECT_EQ(backcull_asset_mesh_for(asset, 0, nullptr, &mesh, nullptr),
            BACKCULL_ERROR_INVALID_ARGUMENT);
  backcull_asset_destroy(asset);
}

TEST_F(BakeGltf, AFailureNamesItsCauseAndWritesNothing) {
  const std::string output = folder.file("b.glb");
  const std::string before = read_file(source);
  const auto expect_error = [](const Result<BakedGltf>& result, ErrorCode code, const char* words) {
    ASSERT_FALSE(result) << words;
    EXPECT_EQ(result.error().code, code) << words;
    EXPECT_NE(result.error().message.find(words), std::string::npos) << result.error().message;
  };
  expect_error(bake_gltf(source, source), ErrorCode::io, "refusing to overwrite the input");
  expect_error(bake_gltf(source, folder.file("b.obj")), ErrorCode::invalid_argument, "must end in");
  expect_error(bake_gltf(folder.file("none.glb"), output), ErrorCode::io, "none.glb: cannot read");
  expect_error(bake_gltf(source, output, {.mask_grid = 99}), ErrorCode::invalid_argument,
               "mask grid");
  expect_error(bake_gltf(source, output, {.progress = [](double done) { return done < 0.5; }}),
               ErrorCode::cancelled, "cancelled");
  EXPECT_EQ(read_file(source), before);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST_F(BakeGltf, PassesOnTheImportersWarnings) {
  const auto baked = bake_gltf(source, folder.file("b.glb"), {}, {.movable = {"door"}});
  ASSERT_TRUE(baked) << baked.error().message;
  ASSERT_EQ(baked->warnings.size(), 1U);
  EXPECT_NE(baked->warnings[0].find("door"), std::string::npos);
}

}  // namespace
}  // namespace backcull::test
