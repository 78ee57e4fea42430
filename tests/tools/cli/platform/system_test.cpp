// What the command does alike on every system, by different means.
#include "bake/isolated_import.hpp"
#include "cli/workspace.hpp"
#include "module.hpp"
#include "platform/file_system.hpp"

#include <thread>

namespace backcull::test {
namespace {

using namespace std::chrono_literals;
using Names = Workspace;

/// Returns whether `condition` came to hold within a minute.
bool eventually(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 6000 && !condition(); ++tries) std::this_thread::sleep_for(10ms);
  return condition();
}

TEST_F(Names, MayBeInAnyScript) {
  write_gltf("модели/Turbiné 翼 🜂", box());
  const Words bake{"bake", "модели", "-o", "出力", "--depfile", "é.d"};
  EXPECT_TRUE(holds(succeed(bake).out, "出力/Turbiné 翼 🜂.bcull"));
  EXPECT_EQ(files_in("出力"), Words{"Turbiné 翼 🜂.bcull"});
  EXPECT_TRUE(read("é.d").starts_with(
      R"(出力/Turbiné\ 翼\ 🜂.bcull: модели/Turbiné\ 翼\ 🜂.gltf модели/Turbiné\ 翼\ 🜂.bin)"));
  EXPECT_TRUE(holds(succeed(bake).out, "(unchanged, skipped)"));
  succeed({"bake", "модели/Turbiné 翼 🜂.gltf", "-o", "出力/翼.gltf"});
  succeed({"verify", "出力/Turbiné 翼 🜂.bcull", "出力/翼.gltf"});
  succeed({"bake", "модели/Turbiné 翼 🜂.gltf", "-o", "翼.glb"});
  write("翼.data", read("翼.glb"));
  succeed({"verify", "翼.data"});
  EXPECT_TRUE(fails({"bake", "無.obj"}, 1, "無.obj: cannot read it: No such file or directory"));
}

TEST_F(Names, MayBeFarLongerThan260Characters) {
  const std::string part(100, 'n');
  const std::string deep = part + "/" + part + "/" + part + "/" + part;
  write_gltf("m", box());
  succeed({"bake", "m.gltf", "-o", deep + "/in/m.gltf"});
  const Words bake{"bake", deep + "/in", "-o", deep + "/out", "--depfile", deep + "/m.d"};
  succeed(bake);
  EXPECT_TRUE(holds(succeed(bake).out, "(unchanged, skipped)"));
  succeed({"verify", path(deep + "/out/m.bcull").string()});
  EXPECT_TRUE(
      fails({"bake", deep + "/in/m.gltf", "-o", deep + "/in/m.bin"}, 1, "overwrite the input"));
}

TEST_F(Names, ReachTheImporterAsTheyWereTyped) {
  write_obj("m.obj");
  for (const std::string name : {R"(a "b" c)", R"(end\)", R"(\\"x)", "%PATH% ^&|", "*", "翼"}) {
    const auto imported =
        tools::import_isolated(path("m.obj").string(), {}, {.movable = {"no" + name}});
    ASSERT_TRUE(imported) << imported.error().message;
    EXPECT_NE(imported->warnings.at(0).find("no" + name), std::string::npos)
        << imported->warnings[0];
  }
}

TEST(Importer, DiesWithTheProgramThatStartedIt) {
  const TempFolder folder;
  const std::string model = folder.write("child-hangs.obj", "");
  int child = 0;
  run_program({BACKCULL_THIS_PROGRAM, "--import-parent", model}, {.while_running = [&](int parent) {
                const std::string id = model + ".id";
                if (eventually([&] { return platform::status_of(id).size > 0; }))
                  child = std::stoi(read_file(id));
                EXPECT_TRUE(child != 0 && is_running(child));
                kill_process(parent);
              }});
  EXPECT_TRUE(eventually([&] { return !is_running(child); }));
}

TEST(Module, GivesItsFunctionOrAnErrorThatNamesWhatIsMissing) {
  void* twice = tools::load_function(BACKCULL_TEST_MODULE, "backcull_twice");
  EXPECT_EQ(reinterpret_cast<int (*)(int)>(twice)(21), 42);
  const auto error_of = [](const char* module, const char* function) -> std::string {
    try {
      tools::load_function(module, function);
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return {};
  };
  EXPECT_TRUE(holds(error_of(BACKCULL_TEST_MODULE, "backcull_thrice"), "backcull_thrice"));
  EXPECT_TRUE(holds(error_of("backcull-absent", "backcull_twice"), "backcull-absent"));
}

}  // namespace
}  // namespace backcull::test
