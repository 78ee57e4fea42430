// The limits of docs/inputs.md, and the child process that contains a faulty reader.
#include <cmath>
#include <future>
#include <numbers>

#include "bake/isolated_import.hpp"
#include "child_process.hpp"
#include "fixtures/samples.hpp"
#include "refusal.hpp"
#include "support/baking.hpp"
#include "support/files.hpp"

namespace backcull::test {
namespace {

using importing::concat;
using namespace std::chrono_literals;

// Far less than any of these files asks for, so one that is believed fails for the wrong cause.
constexpr tools::ImportLimits capped{.memory = 768 << 20};

testing::AssertionResult refuses_when_capped(std::string_view name, std::string_view bytes,
                                             std::string_view cause) {
  return is_refusal(tools::import_isolated(TempFolder().write(name, bytes), capped), name, cause);
}

TEST(Limits, AHeaderThatClaimsTooMuchIsRefusedWithoutAllocatingIt) {
  for (const std::string& ply : {to_text_ply(brick()), to_binary_ply(brick())}) {
    EXPECT_TRUE(
        refuses_when_capped("a.ply", replaced(ply, "vertex 8", "vertex 4000000000"), "limit"));
    EXPECT_TRUE(
        refuses_when_capped("a.ply", replaced(ply, "face 12", "face 99999999999999"), "limit"));
    EXPECT_TRUE(
        refuses_when_capped("a.ply", replaced(ply, "vertex 8", "vertex 900000000"), "truncated"));
  }
  EXPECT_TRUE(refuses_when_capped(
      "a.ply", replaced(to_text_ply(brick()), "3 0 2 3", "4000000000 0 2 3"), "truncated"));
  EXPECT_TRUE(refuses_when_capped("a.off", "OFF\n4000000000 1 0\n0 0 0\n", "limit"));
  EXPECT_TRUE(refuses_when_capped("a.off", "OFF\n900000000 1 0\n0 0 0\n", "truncated"));
  EXPECT_TRUE(refuses_when_capped("a.obj", "v 0 0 0\nf 1 1 4000000000\n", "out of range"));
  EXPECT_TRUE(refuses_when_capped("a.stl", to_binary_stl(brick()).replace(80, 4, bytes_of(~0U)),
                                  "truncated"));
}

TEST(Limits, GltfCountsThatNoDataBacksAreRefused) {
  const std::string zeros = replaced(to_gltf(brick()), "{\"bufferView\": 0, ", "{");
  EXPECT_TRUE(refuses_when_capped(
      "a.gltf", replaced(zeros, "\"count\": 8", "\"count\": 9000000000"), "limit"));
  EXPECT_TRUE(refuses_when_capped("a.gltf", replaced(zeros, "\"count\": 8", "\"count\": 900000000"),
                                  "limit"));
  GltfBuilder file = gltf_of(brick());
  file.add(std::vector<float>(5), "SCALAR");
  const std::string copies = file.text(one_mesh + R"(, "nodes": [{"mesh": 0,
      "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"_ID": 2}}}}])");
  EXPECT_TRUE(refuses_when_capped("a.gltf", replaced(copies, "\"count\": 5", "\"count\": 10000001"),
                                  "instances are over the limit"));
}

// Each node has the next as its child, `branches` times over. The last has the mesh.
std::string chain_of_nodes(int depth, int branches) {
  std::string nodes;
  for (int next = 1; next < depth; ++next) {
    nodes += concat("{\"children\": [", next, branches > 1 ? concat(", ", next) : "", "]}, ");
  }
  return gltf_of(brick()).text(concat(one_mesh, ", \"nodes\": [", nodes, "{\"mesh\": 0}]"));
}

TEST(Limits, NodeDepth) {
  EXPECT_TRUE(matches(import_as("a.gltf", chain_of_nodes(1024, 1)).model, brick_measures()));
  EXPECT_TRUE(refuses_when_capped("a.gltf", chain_of_nodes(1025, 1), "node depth"));
  std::string opening;
  std::string closing;
  for (int i = 0; i < 1024; ++i) {
    opening += "<node>";
    closing += "</node>";
  }
  const std::string collada = replaced(to_collada(brick()), "</node>", "</node>" + closing);
  EXPECT_TRUE(
      refuses_when_capped("a.dae", replaced(collada, "<node ", opening + "<node "), "node depth"));
}

TEST(Limits, NodesThatMultiplyWithoutEndAreRefused) {
  EXPECT_TRUE(refuses_when_capped("a.gltf", chain_of_nodes(60, 2), "limit"));
}

TEST(Limits, DeeplyNestedJsonDoesNotOverflowTheStack) {
  const std::string nest = std::string(100'000, '[') + std::string(100'000, ']');
  EXPECT_TRUE(
      try_import("a.gltf", gltf_of(brick()).text(concat(one_mesh, ", \"extras\": ", nest))));
}

TEST(Limits, OnlyPolygonsThatCrossThemselvesHaveALimitOnCorners) {
  constexpr std::uint32_t corners = 20'001;
  Shape disc{{}, {{}}};
  for (std::uint32_t i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / corners;
    disc.points.push_back({std::cos(angle), std::sin(angle), 0});
    disc.faces[0].push_back(i);
  }
  EXPECT_EQ(measure(import_as("a.obj", to_obj(disc)).model).triangles, corners - 2);
  disc.points[1] = {0, 0, 0};
  disc.points[2] = {0.5, 0.0001, 0};
  EXPECT_EQ(measure(import_as("a.obj", to_obj(disc)).model).triangles, corners - 2);
  disc.points[2] = {0.5, -0.1, 0};
  EXPECT_TRUE(refuses("a.obj", to_obj(disc), "self-intersecting polygon are over the limit"));
}

TEST(Limits, FileSize) {
  const TempFolder folder;
  const std::string path = folder.write("a.stl", "");
  std::error_code error;
  std::filesystem::resize_file(path, (std::uint64_t{32} << 30) + 1, error);  // With no blocks.
  if (error) GTEST_SKIP() << error.message();
  EXPECT_TRUE(
      is_refusal(tools::import_isolated(path, capped), "a.stl", "bytes in one file are over"));
}

TEST(Child, RunningOutOfMemoryIsAnError) {
  if (!tools::can_cap_memory()) GTEST_SKIP() << "sanitizers need all of the address space";
  const TempFolder folder;
  const std::string path = folder.write("a.stl", "");
  std::filesystem::resize_file(path, capped.memory);
  const Result<ImportedModel> result = tools::import_isolated(path, capped);
  EXPECT_TRUE(is_refusal(result, "a.stl", "out of memory (its limit is 768 MiB)"));
  EXPECT_EQ(result.error().code, ErrorCode::out_of_memory);
}

TEST(Child, ReturnsAllThatAnImportInThisProcessDoes) {
  const std::filesystem::path seeds = source_folder() / "tests/fuzz/seeds";
  for (const char* name : {"shapes.gltf", "shapes.obj"}) {
    const ImportedModel here = import_file(seeds / name);
    const Result<ImportedModel> there = tools::import_isolated((seeds / name).string());
    ASSERT_TRUE(there) << there.error().message;
    EXPECT_EQ(there->warnings, here.warnings);
    EXPECT_EQ(there->files_read, here.files_read);
    EXPECT_EQ(there->files_missing, here.files_missing);
    EXPECT_EQ(*bake(there->model).bytes, *bake(here.model).bytes);
  }
}

// fixtures/main.cpp makes the child misbehave for these names.
TEST(Child, ACrashOrHangCostsOnlyItsOwnFile) {
  const TempFolder folder;
  const auto start = [&folder](const char* name, std::chrono::milliseconds time = 0ms) {
    return std::async(std::launch::async, [time, path = folder.write(name, to_obj(brick()))] {
      return tools::import_isolated(path, {.time = time});
    });
  };
  auto hangs = start("child-hangs.obj", 300ms);
  auto crashes = start("child-crashes.obj");
  auto exits = start("child-exits.obj");
  auto prints = start("child-prints.obj");
  EXPECT_TRUE(is_refusal(hangs.get(), "child-hangs.obj", "time limit of 0.3 s"));
  EXPECT_TRUE(is_refusal(crashes.get(), "child-crashes.obj", "crashed (Aborted)"));
#ifdef _WIN32
  EXPECT_TRUE(
      is_refusal(start("child-faults.obj").get(), "child-faults.obj", "(Access violation)"));
#else
  EXPECT_TRUE(is_refusal(start("child-is-killed.obj").get(), "child-is-killed.obj", "killed"));
#endif
  EXPECT_TRUE(is_refusal(exits.get(), "child-exits.obj", "before it had answered"));
  const Result<ImportedModel> good = prints.get();
  ASSERT_TRUE(good) << good.error().message;
  EXPECT_TRUE(matches(good->model, brick_measures()));
}

}  // namespace
}  // namespace backcull::test
