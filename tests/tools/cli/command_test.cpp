// Help, exit status and the progress bar.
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

TEST_F(Command, FailsWhenItsResultsCannotBeWritten) {
  write_obj("m.obj");
  const auto to_full_disk = [] { dup2(::open("/dev/full", O_WRONLY), STDOUT_FILENO); };
  EXPECT_TRUE(fails({"bake", "m.obj", "--json"}, 1, "cannot write", {.before_exec = to_full_disk}));
}

TEST_F(Command, DrawsAProgressBarOnlyOnATerminal) {
  write_obj("m.obj");
  EXPECT_EQ(succeed({"bake", "m.obj"}).err, "");
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  if (terminal < 0 || unlockpt(terminal) != 0) GTEST_SKIP() << "no pseudo-terminal";
  const int screen = ::open(ptsname(terminal), O_RDWR | O_NOCTTY);
  run({"bake", "m.obj", "--force"}, {.before_exec = [&] {
        setenv("TERM", "xterm", 1);
        dup2(screen, STDERR_FILENO);
      }});
  // A terminal passes its output on in its own time, so read until it reports the hang-up.
  close(screen);
  std::string shown;
  for (char byte = 0; ::read(terminal, &byte, 1) == 1;) shown += byte;
  close(terminal);
  EXPECT_TRUE(holds(shown, "0% m.obj"));
  EXPECT_TRUE(shown.ends_with("\r\x1b[K")) << "the bar stayed on the screen";
}

}  // namespace
}  // namespace backcull::test
