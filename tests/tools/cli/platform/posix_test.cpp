// The command on full disks, under permissions, on a terminal and without /proc.
#include "child_process.hpp"
#include "cli/bake/rebake.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/capability.h>
#include <poll.h>
#include <sched.h>
#include <sys/inotify.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#endif

namespace backcull::test {
namespace {

namespace fs = std::filesystem;
using Command = Workspace;

TEST_F(Rebake, ADiskThatFillsLeavesThePreviousOutput) {
  const auto allow_4_kib = [] {
    const rlimit limit{4096, 4096};
    setrlimit(RLIMIT_FSIZE, &limit);
  };
  EXPECT_TRUE(fails(command_, 1, "out/m.bcull: cannot write", {.before_exec = allow_4_kib}));
  expect_only_the_previous_output();
}

TEST_F(Command, DrawsAProgressBarOnlyOnATerminal) {
  write_obj("m.obj");
  EXPECT_EQ(succeed({"bake", "m.obj"}).err, "");
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0)
    GTEST_SKIP() << "no pseudo-terminal";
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

#ifdef __linux__

TEST_F(Command, FailsWhenItsResultsCannotBeWritten) {
  write_obj("m.obj");
  const auto to_full_disk = [] { dup2(::open("/dev/full", O_WRONLY), STDOUT_FILENO); };
  EXPECT_TRUE(fails({"bake", "m.obj", "--json"}, 1, "cannot write", {.before_exec = to_full_disk}));
}

TEST_F(Rebake, AnUnwritableFolderLeavesThePreviousOutput) {
  // Root ignores permissions until it gives up this capability.
  const RunOptions as_user{.before_exec = [] { prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE); }};
  fs::permissions(path("out"), fs::perms::owner_write, fs::perm_options::remove);
  const bool enforced = run_program({"touch", path("out/probe")}, as_user).status != 0;
  const Outcome outcome = run(command_, as_user);
  fs::permissions(path("out"), fs::perms::owner_write, fs::perm_options::add);
  if (!enforced) GTEST_SKIP() << "this user can write to any folder";
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(holds(outcome.err, "out/m.bcull: cannot write: Permission denied"));
  expect_only_the_previous_output();
}

TEST_F(Rebake, AKillWhileWritingLeavesAWholeOutput) {
  const int watch = inotify_init1(IN_CLOEXEC);
  ASSERT_GE(inotify_add_watch(watch, path("out").c_str(), IN_CREATE | IN_MODIFY), 0);
  expect_a_whole_output_after_a_kill([&] {
    pollfd first_change{watch, POLLIN, 0};
    EXPECT_EQ(poll(&first_change, 1, 200'000), 1);
  });
  close(watch);
}

/// Makes a folder look empty to this process alone, or exits with 77.
void hide(const char* folder) {
  if ((unshare(CLONE_NEWNS) != 0 && unshare(CLONE_NEWUSER | CLONE_NEWNS) != 0) ||
      mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) != 0 ||
      mount("none", folder, "tmpfs", 0, nullptr) != 0) {
    _exit(77);
  }
}

TEST_F(Command, StartsItsImporterWithoutProcOrSaysWhyItCannot) {
  if (!tools::can_cap_memory()) GTEST_SKIP() << "sanitizers need /proc";
  write_obj("m.obj");
  const Words bake{"bake", "m.obj", "--force"};
  const Outcome outcome = run(bake, {.before_exec = [] { hide("/proc"); }});
  if (outcome.status == 77) GTEST_SKIP() << "this user cannot have mounts of its own";
  EXPECT_EQ(outcome.status, 0) << outcome;

  // Started from an open file, it has no path to go by.
  const auto nameless = [] {
    const int program = ::open(BACKCULL_PROGRAM, O_RDONLY);
    hide("/proc");
    std::string words[] = {"backcull", "bake", "m.obj", "--force"};
    char* arguments[] = {words[0].data(), words[1].data(), words[2].data(), words[3].data(),
                         nullptr};
    fexecve(program, arguments, environ);
  };
  EXPECT_TRUE(fails(bake, 1, "m.obj: cannot run the importer: /proc is not mounted",
                    {.before_exec = nameless}));
  EXPECT_TRUE(fails(bake, 1, "m.obj: cannot run the importer: /dev/null: No such file",
                    {.before_exec = [] { hide("/dev"); }}));
}

#endif

}  // namespace
}  // namespace backcull::test
