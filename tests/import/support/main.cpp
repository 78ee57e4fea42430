// The tests' own main(), which also serves as the child of import_isolated().
#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <string_view>

#include "tools/isolate/isolated_import.hpp"

namespace {

// Stands in for a faulty reader, when the model's name asks for one.
void misbehave(std::string_view path) {
  if (path.ends_with("/child-crashes.obj")) std::abort();
  if (path.ends_with("/child-is-killed.obj")) std::raise(SIGKILL);
  if (path.ends_with("/child-exits.obj")) _exit(0);
  if (path.ends_with("/child-prints.obj")) std::fputs("noise", stdout);
  while (path.ends_with("/child-hangs.obj")) pause();
}

}  // namespace

int main(int argc, char** argv) {
  misbehave(argv[argc - 1]);
  if (const auto status = backcull::run_import_child(argc, argv)) return *status;
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
