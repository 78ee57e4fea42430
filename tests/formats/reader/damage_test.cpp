// Damaged files are refused with their cause. Those with a correct checksum can do no harm.
#include <gtest/gtest.h>

#include "fuzz/use_asset.hpp"
#include "layout/cull_layout.hpp"
#include "layout/file_header.hpp"
#include "layout/pose_layout.hpp"
#include "layout/pvs_layout.hpp"
#include "maths/random.hpp"
#include "sample.hpp"
#include "write_asset.hpp"

namespace backcull::test {
namespace {

using Bytes = std::vector<std::byte>;

testing::AssertionResult refused(std::span<const std::byte> bytes, ErrorCode code,
                                 std::string_view words) {
  const Result<Asset> asset = Asset::open_memory(bytes);
  if (asset) return testing::AssertionFailure() << "it opened";
  const Error& error = asset.error();
  return testing::AssertionResult(error.code == code &&
                                  error.message.find(words) != std::string::npos)
         << error.message;
}

TEST(Damage, EveryTruncationIsCalledOne) {
  const Bytes whole = *full_sample().bytes;
  for (auto end = whole.begin(); end != whole.end(); ++end) {
    ASSERT_TRUE(refused(Bytes(whole.begin(), end), ErrorCode::truncated, "truncated"))
        << end - whole.begin();
  }
}

TEST(Damage, EveryFlippedBitGetsTheErrorOfItsPlace) {
  Bytes bytes = *full_sample().bytes;
  constexpr std::size_t first_version_bit = 8 * offsetof(file::Header, version);
  for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
    bytes[bit / 8] ^= std::byte{1} << bit % 8;
    if (bit < first_version_bit) {
      ASSERT_TRUE(refused(bytes, ErrorCode::not_bcull, "not a .bcull file")) << bit;
    } else if (bit > first_version_bit && bit < first_version_bit + 32) {
      ASSERT_TRUE(refused(bytes, ErrorCode::newer_version, "newer version")) << bit;
    } else {
      ASSERT_TRUE(refused(bytes, ErrorCode::corrupt, "corrupt")) << bit;
    }
    bytes[bit / 8] ^= std::byte{1} << bit % 8;
  }
}

TEST(Damage, OtherFilesAndExtraBytesAreRefused) {
  EXPECT_TRUE(refused(std::as_bytes(std::span("v 1 2 3\n")), ErrorCode::not_bcull, "not a"));
  EXPECT_TRUE(refused(std::as_bytes(std::span("glTF\2")), ErrorCode::not_bcull, "the buffer view"));
  Bytes longer = *full_sample().bytes;
  longer.emplace_back();
  EXPECT_TRUE(refused(longer, ErrorCode::corrupt, "after the file's end"));
}

// The file with another value in the place of `field`, and with checksums to match.
template <class T>
Bytes forged(const Baked& baked, const T& field, std::type_identity_t<T> value) {
  Bytes bytes = *baked.bytes;
  const auto offset = reinterpret_cast<const std::byte*>(&field) - baked.bytes->data();
  std::memcpy(&bytes.at(offset), &value, sizeof value);
  file::seal(bytes);
  return bytes;
}

testing::AssertionResult corrupt(const Bytes& bytes, std::string_view words) {
  return refused(bytes, ErrorCode::corrupt, words);
}

TEST(Forgery, BakedVisibilityThatLeadsAstrayIsRefused) {
  const Baked baked = pvs_sample();
  const layout::OpenPvs& pvs = layout::opened(*baked.asset.pvs());
  const layout::PvsHeader& header = *pvs.header;
  EXPECT_TRUE(corrupt(forged(baked, header.cell_count, 15), "too short"));
  EXPECT_TRUE(corrupt(forged(baked, header.words_per_cell, 0x80000000), "too short"));
  const auto* packed = reinterpret_cast<const std::uint8_t*>(pvs.splits.data() + pvs.splits.size());
  EXPECT_TRUE(corrupt(forged(baked, packed[0], 1), "cell is wrong")) << "a copy of no cell";
  ASSERT_EQ(pvs.words_per_cell % 2, 0U);
  EXPECT_TRUE(
      corrupt(forged(baked, header.words_per_cell, pvs.words_per_cell - 1), "cell is wrong"))
      << "a byte past the cell's end";
  const auto& last_mask = reinterpret_cast<const std::uint8_t&>(pvs.data[pvs.data.size() - 9]);
  EXPECT_TRUE(corrupt(forged(baked, last_mask, 0x7F), "too long"));
  EXPECT_TRUE(corrupt(forged(baked, header.half[1], 0), "cell is wrong"));
  EXPECT_TRUE(corrupt(forged(baked, header.margin, std::nan("")), "cell is wrong"));
  EXPECT_TRUE(corrupt(forged(baked, header.roots[6], 7), "cell is wrong"));
  EXPECT_TRUE(corrupt(forged(baked, pvs.splits[2].axis, 3), "cell is wrong"));
  EXPECT_TRUE(corrupt(forged(baked, pvs.splits[2].sides[0], 2), "cell is wrong")) << "a cycle";
  EXPECT_TRUE(
      corrupt(forged(baked, pvs.splits[2].sides[1], layout::first_cell + 14), "cell is wrong"));
  EXPECT_TRUE(corrupt(forged(baked, pvs.instances[0].first_bit, 32 * pvs.words_per_cell - 1),
                      "out of place"));
  EXPECT_TRUE(corrupt(forged(baked, pvs.instances[3].first_bit, 0), "out of place"))
      << "it deforms";
}

TEST(Forgery, PoseDataThatLeadsAstrayIsRefused) {
  const Baked baked = pose_sample();
  const layout::PoseHeader& header = layout::pose_header(baked.mesh());
  const layout::PoseTables tables(baked.mesh());
  EXPECT_TRUE(corrupt(forged(baked, header.row_count, header.row_count + 1), "wrong size"));
  EXPECT_TRUE(corrupt(forged(baked, header.pair_count, 0x40000000), "wrong size"));
  EXPECT_TRUE(corrupt(forged(baked, header.joint_count, 1U << 20), "other joints"));
  EXPECT_TRUE(corrupt(forged(baked, tables.morph_weights[1], std::nanf("")), "not finite"));
  EXPECT_TRUE(corrupt(forged(baked, tables.used_joints[0], 3), "out of range"));
  EXPECT_TRUE(corrupt(forged(baked, tables.pairs[0].main_joint, 3), "out of range"));
  EXPECT_TRUE(corrupt(forged(baked, tables.batches[0].main_joint, 3), "out of range"));
  EXPECT_TRUE(corrupt(forged(baked, tables.batches[0].rigid, 1), "rigid batch"));
  EXPECT_TRUE(corrupt(forged(baked, tables.batches[0].blend_count, ~0U), "wrong size"));
  EXPECT_TRUE(corrupt(forged(baked, tables.terms[0], 99), "out of range"));
  EXPECT_TRUE(corrupt(forged(baked, tables.group_batches[0], 1), "other clusters"));
  EXPECT_TRUE(corrupt(forged(baked, tables.lanes.back(), 4000), "other clusters"));
}

TEST(Forgery, IndicesOutOfRangeAreRefused) {
  const Baked baked = full_sample();
  const Mesh& mesh = baked.mesh();
  EXPECT_TRUE(corrupt(forged(baked, mesh.indices.back(), mesh.vertex_count), "an index"));
  EXPECT_TRUE(corrupt(forged(baked, mesh.skin.joint_indices.back(), 2), "joint index"));
  EXPECT_TRUE(
      corrupt(forged(baked, mesh.meshlet_vertices[0], mesh.vertex_count), "meshlet vertex"));
  EXPECT_TRUE(corrupt(forged(baked, mesh.meshlet_triangles[0], 8), "local index"));
  EXPECT_TRUE(corrupt(forged(baked, mesh.meshlets.back().vertex_offset, ~0U), "meshlet"));
  EXPECT_TRUE(corrupt(forged(baked, mesh.gpu_clusters[1].words[3], 1U << 30), "GPU records"));
  EXPECT_TRUE(corrupt(forged(baked, mesh.gpu_clusters.back().words[7], 2047), "GPU records"));
  EXPECT_TRUE(corrupt(forged(baked, mesh.positions[4], std::nanf("")), "not finite"));
}

TEST(Forgery, RunsThatLeaveTheirMeshletAreRefused) {
  const Baked baked = runs_sample();
  const Mesh& mesh = baked.mesh();
  for (const GpuCluster& run : mesh.meshlet_runs) {
    EXPECT_TRUE(corrupt(forged(baked, run.words[3], run.words[3] + 1), "runs do not tile"));
    EXPECT_TRUE(corrupt(forged(baked, run.words[7], run.words[7] + 1), "runs do not tile"));
  }
  const std::uint32_t& count = mesh.meshlets.front().triangle_count;
  EXPECT_TRUE(corrupt(forged(baked, count, count - 1), "runs do not tile"));
}

TEST(Forgery, RunsWithoutTheirMeshletsOrRecordsAreRefused) {
  const Baked baked = runs_sample();
  std::array meshes{baked.mesh(), baked.mesh(), baked.mesh()};
  meshes[0].meshlets = {};
  meshes[1].gpu_clusters = {};
  meshes[2].meshlet_runs = meshes[2].meshlet_runs.subspan(1);
  for (const Mesh& mesh : meshes) {
    EXPECT_TRUE(corrupt(file::write_asset({&mesh, 1}, {}, {}), "runs and meshlets differ"));
  }
}

TEST(Forgery, AHierarchyThatLoopsOrLeavesItsTrianglesIsRefused) {
  const Baked baked = deep_sample();
  const layout::Node root = layout::root(baked.mesh());
  ASSERT_FALSE(root.is_group());
  const std::uint32_t* offsets = root.child_offsets();
  EXPECT_TRUE(corrupt(forged(baked, offsets[0], 0), "out of place"));
  EXPECT_TRUE(corrupt(forged(baked, offsets[1], offsets[0]), "out of place"));
  EXPECT_TRUE(corrupt(forged(baked, offsets[1], ~0U), "out of place"));
  EXPECT_TRUE(corrupt(forged(baked, root.child_starts()[1], ~0U), "do not tile"));
  EXPECT_TRUE(corrupt(forged(baked, root.header().child_count, 17), "number of children"));
  EXPECT_TRUE(corrupt(forged(baked, root.child(0).cluster_starts()[1], 0xFFFF), "do not tile"));
}

// The tag and the flags that start the last section of that tag in the directory.
const std::array<char, 8>& section_entry(const Baked& baked, std::string_view tag) {
  const std::string_view text(reinterpret_cast<const char*>(baked.bytes->data()),
                              baked.bytes->size());
  return *reinterpret_cast<const std::array<char, 8>*>(&text.at(text.rfind(tag)));
}

TEST(LaterFormats, AnUnknownSectionIsSkippedUnlessItIsRequired) {
  const Baked baked = deep_sample();
  const auto& masks = section_entry(baked, "MASK");
  const Baked optional = open_bytes(forged(baked, masks, {'N', 'E', 'X', 'T', 0}));
  EXPECT_TRUE(optional.mesh().masks.empty());
  const View view(look_at({1, 2, 5}));
  EXPECT_EQ(cull_ranges(optional.mesh(), view), cull_ranges(baked.mesh(), view));
  EXPECT_TRUE(
      refused(forged(baked, masks, {'N', 'E', 'X', 'T', 1}), ErrorCode::newer_version, "section"));
}

// Returns whether it opened.
bool seal_and_use(Bytes& bytes) {
  file::seal(bytes);
  const Result<Asset> asset = Asset::open_memory(bytes);
  if (asset) use_asset(*asset);
  EXPECT_NE(asset.error().code, ErrorCode::out_of_memory);
  return static_cast<bool>(asset);
}

TEST(Forgery, AnyOneByteIsRefusedOrHarmless) {
  const Bytes whole = *full_sample().bytes;
  std::size_t opened = 0;
  for (std::size_t i = 0; i < 2 * whole.size(); ++i) {
    Bytes bytes = whole;
    bytes[i / 2] = i % 2 == 0 ? std::byte{0xFF} : bytes[i / 2] ^ std::byte{1};
    ASSERT_NO_THROW(opened += seal_and_use(bytes)) << "byte " << i / 2;
  }
  EXPECT_GT(opened, whole.size() / 2);
  EXPECT_LT(opened, 2 * whole.size() - 1000);
}

TEST(Forgery, ExtremeWordsAnywhereAreRefusedOrHarmless) {
  // As floats, the last five are 1, the largest of each sign, infinity and NaN.
  constexpr std::array<std::uint32_t, 10> words{
      0, 1, 17, 0xFFFF, 0x80000000, 0x3F800000, 0x7F7FFFFF, 0xFF7FFFFF, 0x7F800000, 0xFFFFFFFF};
  Random random(6);
  for (const Baked& baked :
       {full_sample(), deep_sample(), pvs_sample(), pose_sample(), runs_sample()}) {
    std::size_t opened = 0;
    for (int round = 0; round < 2000; ++round) {
      Bytes bytes = *baked.bytes;
      for (std::uint32_t left = 1 + random.below(4); left > 0; --left) {
        std::memcpy(&bytes[random.below(bytes.size() / 2 - 1) * 2],
                    &words[random.below(words.size())], 4);
      }
      ASSERT_NO_THROW(opened += seal_and_use(bytes)) << "round " << round;
    }
    EXPECT_GT(opened, 200U);
  }
}

TEST(Forgery, ACutFileIsRefusedEvenWithItsSizeMended) {
  const Bytes whole = *full_sample().bytes;
  for (auto end = whole.begin(); end != whole.end(); ++end) {
    Bytes bytes(whole.begin(), end);
    ASSERT_FALSE(seal_and_use(bytes)) << bytes.size();
  }
}

}  // namespace
}  // namespace backcull::test
