// `backcull bake` never leaves an old model in an output that passes for up to date.
#include "bake/job.hpp"
#include "bake/stamp.hpp"
#include "cli/workspace.hpp"
#include "failure.hpp"

namespace backcull::test {
namespace {

namespace fs = std::filesystem;

using Stale = Workspace;

TEST_F(Stale, TheStampIsOfTheBytesThatWereReadWhateverCameAfter) {
  const auto stays_fresh_after = [&](const char* model, const std::function<void()>& change) {
    const ImportedModel imported = value_or_throw(import_model(path(model).string()));
    change();
    const tools::Stamp stamp = tools::make_stamp(path(model), imported, {});
    return tools::unchanged_sources(stamp, path(model), {}).has_value();
  };
  write_gltf("m", box());
  EXPECT_TRUE(stays_fresh_after("m.gltf", [] {}));
  EXPECT_FALSE(stays_fresh_after("m.gltf", [&] { write("m.gltf", read("m.gltf") + " "); }));
  EXPECT_FALSE(stays_fresh_after("m.gltf", [&] { write("m.bin", read("m.bin") + " "); }));
  write("m.obj", "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  EXPECT_FALSE(stays_fresh_after("m.obj", [&] { write("m.mtl", ""); }));
  EXPECT_TRUE(stays_fresh_after("m.obj", [] {}));
}

TEST_F(Stale, AModelReplacedDuringItsBakeIsOutOfDateByHashAndByTime) {
  write_obj("m.obj", sphere(4));
  write_obj("next.obj", box());
  // A file that is moved into place keeps its old time.
  fs::last_write_time(path("next.obj"), fs::last_write_time(path("m.obj")) - std::chrono::hours(1));
  tools::MemoryBudget memory(1 << 30);
  const tools::BakeRequest request;
  const auto replace_and_work = [&](const std::function<void()>& work) {
    fs::rename(path("next.obj"), path("m.obj"));
    work();
  };
  const tools::JobResult result = tools::run_job(
      {path("m.obj"), path("m.bcull")}, {request, memory, replace_and_work}, [](double) {});
  EXPECT_TRUE(holds(result.warnings.at(0), "m.obj changed during the bake"));
  EXPECT_TRUE(fs::last_write_time(path("m.bcull")) < fs::last_write_time(path("m.obj")));
  succeed({"bake", "m.obj"});
  EXPECT_EQ(open("m.bcull").meshes()[0].triangle_count, 12U);
}

TEST_F(Stale, ANameThatNoDepfileCanSpellIsRefusedBeforeAnyOutput) {
  const auto write_with_library = [&](const std::string& name) {
    write(name, "");
    write("m.obj", "mtllib " + name + "\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  };
  for (const std::string name : {"nuts;bolts=2.mtl", "left|right.mtl", "a&", "a:"}) {
#ifdef _WIN32
    if (name.find_first_of("|:") != std::string::npos) continue;  // No file has such a name.
#endif
    write_with_library(name);
    EXPECT_TRUE(fails({"bake", "m.obj", "--depfile", "m.d"}, 1, "cannot spell the name " + name));
    EXPECT_FALSE(fs::exists(path("m.bcull")));
  }
  write_obj("m.obj");
  EXPECT_TRUE(fails({"bake", "m.obj", "-o", "a;b", "--depfile", "m.d"}, 1, "cannot spell"));
}

TEST_F(Stale, ANameThatOnlyMakeMisreadsDrawsAWarning) {
  const auto messages = [&](const std::string& model, const std::string& output) {
    write_obj(model);
    return succeed({"bake", model, "-o", output, "--depfile", "m.d"}).err;
  };
  EXPECT_EQ(messages("a[1].obj", "o.bcull"), "");
  EXPECT_EQ(messages("a1.obj", "o.bcull"), "");
  EXPECT_TRUE(holds(messages("a[1].obj", "o.bcull"), "Make would misread the name a[1].obj"));
  EXPECT_TRUE(holds(messages("a=1.obj", "o.bcull"), "Make would misread the name a=1.obj"));
  EXPECT_TRUE(holds(messages("a.obj", "5%.bcull"), "Make would misread the name 5%.bcull"));
}

TEST_F(Stale, ANewSettingBakesAgain) {
  write_obj("m.obj");
  succeed({"bake", "m.obj"});
  EXPECT_FALSE(holds(succeed({"bake", "m.obj", "--convert-fbx"}).out, "skipped"));
  for (const std::string tolerance : {"0.5", "0.25"}) {
    succeed({"bake", "m.obj", "--position-tolerance", tolerance});
    EXPECT_EQ(open("m.bcull").meshes()[0].position_tolerance, std::stod(tolerance));
  }
}

}  // namespace
}  // namespace backcull::test
