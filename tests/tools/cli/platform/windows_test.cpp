// The command with drive letters, names that ignore case, wildcards and files that are in use.
#include "platform/windows.hpp"
#include "cli/bake/rebake.hpp"
#include "platform/file_system.hpp"

namespace backcull::test {
namespace {

namespace windows = platform::windows;
using Windows = Workspace;

windows::Handle hold(const std::filesystem::path& path) {
  return windows::Handle(
      CreateFileW(path.c_str(), GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr));
}

TEST_F(Rebake, AKillWhileWritingLeavesAWholeOutput) {
  HANDLE watch = FindFirstChangeNotificationW(
      path("out").c_str(), FALSE, FILE_NOTIFY_CHANGE_FILE_NAME | FILE_NOTIFY_CHANGE_SIZE);
  expect_a_whole_output_after_a_kill(
      [&] { EXPECT_EQ(WaitForSingleObject(watch, 200'000), WAIT_OBJECT_0); });
  FindCloseChangeNotification(watch);
}

TEST_F(Rebake, AnOutputThatIsInUseIsAnError) {
  const windows::Handle held = hold(path("out/m.bcull"));
  EXPECT_TRUE(fails(command_, 1, "out/m.bcull: cannot replace: another program has it open"));
  expect_only_the_previous_output();
}

TEST_F(Windows, NeitherFileOfAGltfOutputChangesWhileOneIsInUse) {
  const Words bake{"bake", "m.gltf", "-o", "out/m.gltf"};
  write_gltf("m", box());
  succeed(bake);
  const std::string before = read("out/m.gltf") + read("out/m.bin");
  write_gltf("m", sphere());
  for (const std::string name : {"out/m.gltf", "out/m.bin"}) {
    const windows::Handle held = hold(path(name));
    EXPECT_TRUE(fails(bake, 1, name + ": cannot replace: another program has it open"));
    EXPECT_TRUE(read("out/m.gltf") + read("out/m.bin") == before) << name;
    EXPECT_EQ(files_in("out"), (Words{"m.bin", "m.gltf"}));
  }
}

TEST_F(Windows, EverySpellingOfAPathGivesTheSameFile) {
  write_gltf("art/m", box());
  succeed({"bake", "art/m.gltf", "-o", "first.bcull"});
  const std::string full = path("art\\m.gltf").string();
  for (const std::string& model :
       {std::string(R"(.\art\..\art\m.gltf)"), full, with_slashes(full), R"(\\?\)" + full,
        full.substr(2), full.substr(0, 2) + "art/m.gltf"}) {
    succeed({"bake", model, "-o", path("new\\m.bcull").string(), "--force"});
    EXPECT_TRUE(read("new/m.bcull") == read("first.bcull")) << model;
  }
}

TEST_F(Windows, ADepfileHasDriveLettersAsCompilersWriteThem) {
  write_obj("m.obj");
  succeed({"bake", path("m.obj").string(), "-o", "out\\m.bcull", "--depfile", "m.d"});
  EXPECT_TRUE(read("m.d").starts_with("out/m.bcull: " + path("m.obj").root_name().string() + "/"))
      << read("m.d");
}

TEST_F(Windows, NamesThatDifferOnlyInCaseAreOneFile) {
  write_obj("art/Éa.obj");
  write_gltf("art/éA", box());
  EXPECT_TRUE(fails({"bake", "art", "-o", "out"}, 1, "would share the output"));
  EXPECT_TRUE(fails({"bake", "art/Éa.obj", "-o", "ART/ÉA.OBJ"}, 1, "overwrite the input"));
}

TEST_F(Windows, WildcardsStandForFiles) {
  for (const char* name : {"art/a.obj", "art/b.OBJ", "art/._a.obj"}) write_obj(name);
  write_gltf("art/c", box());
  succeed({"bake", "art\\*.obj", "-o", "out"});
  EXPECT_EQ(files_in("out"), (Words{"a.bcull", "b.bcull"}));
  EXPECT_TRUE(fails({"bake", "art\\*.fbx"}, 1, "*.fbx: cannot read it"));
}

TEST(Paths, KeepTheirServer) {
  EXPECT_EQ(Path(R"(\\server\share\a\..\b.x3d)").lexically_normal().string(),
            R"(\\server\share\b.x3d)");
  EXPECT_EQ(platform::from_root(R"(\\server\share\a\..\b)").string(), R"(\\server\share\a\..\b)");
}

}  // namespace
}  // namespace backcull::test
