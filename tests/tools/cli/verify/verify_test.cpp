// `backcull verify`.
#include "cli/workspace.hpp"
#include "layout/file_header.hpp"

#include <cstring>

namespace backcull::test {
namespace {

class Verify : public Workspace {
 protected:
  void SetUp() override {
    write_gltf("m", torus_knot(32), {.nodes = R"([{"mesh": 0, "scale": [1, 30, 1]},
                              {"mesh": 0, "translation": [5, 0, 0], "scale": [-1, 1, 1]}])"});
    succeed({"bake", "m.gltf", "--draw-cost", "0"});
  }

  /// Copies m.bcull to bad.bcull with one array edited, and the checksums made to agree.
  template <class T, class Edit>
  void tamper(std::span<const T> Mesh::*array, Edit edit) const {
    const Asset asset = open("m.bcull");
    const std::span<const T> original = asset.meshes()[0].*array;
    ASSERT_FALSE(original.empty());
    std::vector<T> values(original.begin(), original.end());
    edit(values);
    std::string bytes = read("m.bcull");
    const auto offset = std::as_bytes(original).data() - asset.bytes().data();
    std::memcpy(bytes.data() + offset, values.data(), original.size_bytes());
    file::seal(std::as_writable_bytes(std::span(bytes)));
    write("bad.bcull", bytes);
  }
};

TEST_F(Verify, PassesSoundFilesOfEveryKind) {
  for (const std::string flag :
       {"--sides=auto", "--sides=double", "--winding=cw", "--mask-grid=0", "--preset=meshlets"}) {
    succeed({"bake", "m.gltf", flag});
    EXPECT_TRUE(holds(succeed({"verify", "m.bcull", "--view-count", "20"}).out,
                      "OK, no visible triangle lost in 20 views"));
  }
}

TEST_F(Verify, PassesADeformingMeshThatAPortalOutOfSightHides) {
  write_gltf("m", box(), {.morphed = true});
  succeed({"bake", "m.gltf", "--draw-cost", "0"});
  EXPECT_TRUE(holds(succeed({"verify", "m.bcull", "--view-count", "500"}).out, "OK"));
}

TEST_F(Verify, SaysThatItCannotJudgeAFileWithoutGeometry) {
  succeed({"bake", "m.gltf", "--no-geometry"});
  EXPECT_TRUE(holds(succeed({"verify", "m.bcull"}).err, "could not be checked"));
}

TEST_F(Verify, GoesOnPastADamagedFile) {
  write("cut.bcull", read("m.bcull").substr(0, 1000));
  const Outcome outcome = run({"verify", "cut.bcull", "m.bcull", "--view-count", "1"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(holds(outcome.err, "cut.bcull: truncated"));
  EXPECT_TRUE(holds(outcome.out, "m.bcull: OK"));
}

TEST_F(Verify, FindsOneTriangleThatItsClusterMisjudgesAndGivesTheView) {
  tamper(&Mesh::indices, [](auto& indices) { std::swap(indices[300], indices[301]); });
  const Outcome outcome = run({"verify", "bad.bcull"});
  ASSERT_EQ(outcome.status, 1) << outcome;
  EXPECT_TRUE(holds(outcome.err, "a visible triangle was rejected"));
  EXPECT_TRUE(holds(outcome.err, "triangle 100)"));
  write("v.json", outcome.err.substr(outcome.err.find('{')));
  succeed({"cull", "bad.bcull", "--views", "v.json"});
}

TEST_F(Verify, FindsWrongMasks) {
  tamper(&Mesh::masks, [](auto& masks) { std::fill(masks.begin(), masks.end(), masks[0]); });
  EXPECT_TRUE(fails({"verify", "bad.bcull"}, 1, "with --tests frustum,backface,masks"));
}

TEST_F(Verify, FindsAVertexOutsideItsCluster) {
  tamper(&Mesh::positions, [](auto& positions) { positions.front() += 100; });
  EXPECT_TRUE(fails({"verify", "bad.bcull"}, 1, "cluster 0: a vertex is outside"));
}

TEST_F(Verify, FindsAMeshletThatDiffersFromTheIndices) {
  succeed({"bake", "m.gltf", "--preset", "meshlets"});
  tamper(&Mesh::meshlet_triangles, [](auto& corners) { std::swap(corners[0], corners[1]); });
  EXPECT_TRUE(fails({"verify", "bad.bcull"}, 1, "cluster 0: the meshlet's triangles differ"));
}

TEST_F(Verify, FindsARunWhoseRecordDoesNotBoundIt) {
  succeed({"bake", "m.gltf", "--preset", "meshlets"});
  // The box's x, the greatest normal and the offsets, each narrowed to its lower end.
  for (const std::size_t word : {0, 5, 6}) {
    tamper(&Mesh::meshlet_runs, [&](auto& runs) {
      auto& words = runs[Meshlet::max_runs + 1].words;
      words[word] = word == 5 ? words[4] : (words[word] & 0xFFFF) * 0x10001;
    });
    EXPECT_TRUE(fails({"verify", "bad.bcull"}, 1, "cluster 1: a run's record does not bound"));
  }
}

}  // namespace
}  // namespace backcull::test
