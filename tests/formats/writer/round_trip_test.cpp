// What goes into a file comes out of it, from a path or from memory.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "sample.hpp"
#include "support/files.hpp"
#include "write_asset.hpp"

namespace backcull::test {
namespace {

template <class AnyMesh>
std::multiset<std::vector<float>> triangles_of(const AnyMesh& mesh) {
  std::multiset<std::vector<float>> triangles;
  for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
    std::array<std::vector<float>, 3> rotations;
    for (std::size_t i = 0; i < 27; ++i) {
      const std::size_t corner = (i / 9 + i / 3) % 3;
      rotations[i / 9].push_back(mesh.positions[3 * mesh.indices[first + corner] + i % 3]);
    }
    triangles.insert(*std::ranges::min_element(rotations));
  }
  return triangles;
}

TEST(RoundTrip, KeepsNamesFlagsInstancesAndProperties) {
  const Model model = full_model();
  const Baked baked = full_sample();
  ASSERT_EQ(baked.asset.meshes().size(), model.meshes.size());
  for (std::size_t i = 0; i < model.meshes.size(); ++i) {
    EXPECT_EQ(baked.mesh(i).name, model.meshes[i].name);
    EXPECT_EQ(baked.mesh(i).material, model.meshes[i].material);
    EXPECT_EQ(baked.mesh(i).double_sided, model.meshes[i].double_sided);
    EXPECT_EQ(baked.mesh(i).deforming, model.meshes[i].deforming);
    EXPECT_EQ(baked.mesh(i).winding, Winding::cw);
    EXPECT_EQ(triangles_of(baked.mesh(i)), triangles_of(model.meshes[i]));
  }
  ASSERT_EQ(baked.asset.instances().size(), model.instances.size());
  for (std::size_t i = 0; i < model.instances.size(); ++i) {
    const Instance& instance = baked.asset.instances()[i];
    EXPECT_EQ(instance.name, model.instances[i].name);
    EXPECT_EQ(instance.mesh, model.instances[i].mesh);
    EXPECT_EQ(instance.world_from_object.elements, model.instances[i].world_from_object.elements);
  }
  EXPECT_EQ(baked.asset.box().high, (Vector3{4, 1, 1}));
  EXPECT_EQ(baked.asset.properties().back().key, "author");
  EXPECT_EQ(baked.asset.properties().back().value, "a test");
}

TEST(RoundTrip, AttributesAndSkinsStayWithTheirVertices) {
  const Baked baked = full_sample();
  const Mesh& mesh = baked.mesh();
  ASSERT_EQ(mesh.attributes.size(), 2U);
  EXPECT_TRUE(std::ranges::equal(mesh.attributes[0].values, mesh.positions));
  const Attribute& uvs = mesh.attributes[1];
  EXPECT_EQ(std::tuple(uvs.semantic, uvs.set, uvs.components), std::tuple(Semantic::uv, 5U, 2U));
  ASSERT_EQ(mesh.skin.influences, 1U);
  for (std::size_t vertex = 0; vertex < mesh.vertex_count; ++vertex) {
    const float x = mesh.positions[3 * vertex];
    EXPECT_EQ(uvs.values[2 * vertex + 1], 2 * x);
    EXPECT_EQ(mesh.skin.weights[vertex], x * x);
    EXPECT_EQ(mesh.skin.joint_indices[vertex], x > 0 ? 1 : 0);
  }
  ASSERT_EQ(mesh.skin.joints.size(), 2U);
  EXPECT_EQ(mesh.skin.joints[1].name, "knee");
  EXPECT_EQ(mesh.skin.joints[1].joint_from_object(1, 3), -2);
}

TEST(RoundTrip, EverySectionIsUsedInPlaceAndAlignedTo64) {
  const Baked baked = full_sample();
  const Mesh& mesh = baked.mesh();
  EXPECT_EQ(mesh.mask_grid, 5U);
  using std::as_bytes;
  for (const std::span<const std::byte> section :
       {mesh.cull_data, as_bytes(mesh.indices), as_bytes(mesh.positions),
        as_bytes(mesh.attributes[0].values), as_bytes(mesh.skin.joint_indices),
        as_bytes(mesh.skin.weights), as_bytes(mesh.masks), as_bytes(mesh.meshlets),
        as_bytes(mesh.meshlet_vertices), as_bytes(mesh.meshlet_triangles),
        as_bytes(mesh.gpu_clusters)}) {
    ASSERT_FALSE(section.empty());
    const auto offset = static_cast<std::size_t>(section.data() - baked.bytes->data());
    EXPECT_LT(offset, baked.bytes->size());
    EXPECT_EQ(offset % 64, 0U);
  }
}

std::vector<std::byte> written_again(const Asset& asset) {
  return file::write_asset(asset.meshes(), asset.instances(), asset.properties());
}

TEST(RoundTrip, WritingWhatWasReadGivesTheSameBytes) {
  for (const Baked& baked : {full_sample(), deep_sample(), runs_sample()}) {
    EXPECT_EQ(written_again(baked.asset), *baked.bytes);
  }
}

TEST(RoundTrip, CullDataWorksWithoutGeometry) {
  const Baked bare = deep_sample();
  EXPECT_TRUE(bare.mesh().indices.empty() && bare.mesh().positions.empty());
  const View view(look_at({1, 2, 5}));
  const std::vector<Range> ranges = cull_ranges(bare.mesh(), view);
  EXPECT_LT(triangles_in(ranges), bare.mesh().triangle_count * 2 / 3);
  EXPECT_EQ(ranges, cull_ranges(bake(sphere(13), {.max_triangles = 1}).mesh(), view));
}

TEST(OpenMemory, UsesAlignedBytesInPlaceAndCopiesOthers) {
  const Baked baked = full_sample();
  const View view(look_at({1, 2, 5}));
  for (std::size_t shift = 0; shift <= 64; ++shift) {
    std::vector<std::byte> buffer(shift);
    buffer.insert(buffer.end(), baked.bytes->begin(), baked.bytes->end());
    const Result<Asset> asset = Asset::open_memory(std::span(buffer).subspan(shift));
    ASSERT_TRUE(asset) << asset.error().message;
    const bool aligned = shift % 8 == 0;
    EXPECT_EQ(asset->bytes().data() == &buffer[shift], aligned) << shift;
    if (!aligned) std::ranges::fill(buffer, std::byte{0xFF});
    EXPECT_EQ(cull_ranges(asset->meshes()[0], view), cull_ranges(baked.mesh(), view)) << shift;
  }
}

TEST(Open, ACopyOutlivesTheOriginalAndTheFilesReplacement) {
  const TempFolder folder;
  const Baked baked = full_sample();
  const std::string path = folder.file("\xE2\x9D\xA4.bcull");
  ASSERT_FALSE(write_file(path, *baked.bytes));
  std::optional<Asset> copy;
  {
    const Result<Asset> asset = Asset::open(path);
    ASSERT_TRUE(asset) << asset.error().message;
    copy = *asset;
  }
  ASSERT_FALSE(write_file(path, {}));
  EXPECT_EQ(written_again(*copy), *baked.bytes);
}

}  // namespace
}  // namespace backcull::test
