// Help and exit status.
#include "cli/workspace.hpp"

namespace backcull::test {
namespace {

using Command = Workspace;

TEST_F(Command, PrintsItsVersionAndHelp) {
  EXPECT_EQ(succeed({"--version"}).out, "backcull " BACKCULL_VERSION "\n");
  const std::string help = succeed({"--help"}).out;
  for (const std::string name : {"bake", "inspect", "cull", "verify", "calibrate"}) {
    EXPECT_TRUE(holds(help, "  " + name + " "));
    EXPECT_TRUE(holds(succeed({name, "--help"}).out, "backcull " + name));
  }
}

TEST_F(Command, EveryFlagIsInTheManual) {
  const std::string manual = read_file(source_folder() / "docs/cli.md");
  for (const std::string name : {"bake", "cull", "verify"}) {
    const std::string help = succeed({name, "--help"}).out;
    for (std::size_t at = help.find("--"); at != std::string::npos; at = help.find("--", at + 2)) {
      const std::size_t end = help.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", at);
      const std::string code = std::string("`").append(help, at, end - at);
      EXPECT_NE(manual.find(code), std::string::npos) << code;
    }
  }
}

TEST_F(Command, WrongUsageExitsWithTwoAndWritesNothing) {
  write_obj("m.obj");
  const std::vector<std::pair<Words, std::string>> cases{
      {{}, "Usage"},
      {{"roast"}, "roast"},
      {{"bake"}, "MODEL"},
      {{"bake", ""}, "empty"},
      {{"bake", "m.obj", "--fast"}, "--fast"},
      {{"bake", "m.obj", "--sides", "both"}, "auto|single|double"},
      {{"bake", "m.obj", "--draw-cost", "-1"}, "--draw-cost"},
      {{"bake", "m.obj", "--draw-cost", "nan"}, "--draw-cost"},
      {{"bake", "m.obj", "--draw-cost", "inf"}, "--draw-cost"},
      {{"bake", "m.obj", "--test-cost", "-1"}, "--test-cost"},
      {{"bake", "m.obj", "--test-cost", "nan"}, "--test-cost"},
      {{"bake", "m.obj", "--test-cost", "0,5"}, "--test-cost"},
      {{"bake", "m.obj", "--mask-grid", "19"}, "--mask-grid"},
      {{"bake", "m.obj", "--max-vertices", "2"}, "--max-vertices"},
      {{"bake", "m.obj", "--max-triangles", "1.5"}, "--max-triangles"},
      {{"bake", "m.obj", "--threads", "-1"}, "--threads"},
      {{"bake", "m.obj", "--meshlets", "--max-vertices", "300"}, "256"},
      {{"bake", "m.obj", "--property", "source_hash=0"}, "source_hash"},
      {{"bake", "m.obj", "--property", "test-cost=9"}, "test-cost is already in use"},
      {{"bake", "m.obj", "--property", "a=1", "--property", "a=2"}, "a is already in use"},
      {{"cull", "m.bcull"}, "--eye or --views"},
      {{"cull", "m.bcull", "--eye", "1,2"}, "--eye"},
      {{"cull", "m.bcull", "--eye", "1,2,inf"}, "--eye"},
      {{"cull", "m.bcull", "--eye", "1,2,3", "--views", "v.json"}, "with --views"},
      {{"cull", "m.bcull", "--eye", "1,2,3", "--target", "1,2,3"}, "the same point"},
      {{"cull", "m.bcull", "--eye", "1,2,3", "--fov", "180"}, "fov"},
      {{"cull", "m.bcull", "--eye", "1,2,3", "--fov", "50", "--ortho", "2"}, "not both"},
      {{"cull", "m.bcull", "--eye", "1,2,3", "--tests", "frustum,mask"}, "masks"},
      {{"cull", "m.bcull", "--eye", "1,2,3", "--portal", "0,0,0:1,0,0"}, "3 corners"},
      {{"verify"}, "FILE"}};
  for (const auto& [arguments, message] : cases) {
    EXPECT_TRUE(fails(arguments, 2, message)) << testing::PrintToString(arguments);
  }
  EXPECT_EQ(files_in(), Words{"m.obj"});
}

}  // namespace
}  // namespace backcull::test
