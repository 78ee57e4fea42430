// Runs programs without a shell. run_backcull() needs RUNS in the test target's CMakeLists.txt.
#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace backcull::test {

struct Outcome {
  int status = 0;  ///< The exit status, or 128 plus the signal that ended the program.
  std::string out;
  std::string err;

  /// For `ASSERT_EQ(outcome.status, 0) << outcome`.
  friend std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) {
    return stream << "status " << outcome.status << "\nstdout:\n"
                  << outcome.out << "stderr:\n"
                  << outcome.err;
  }
};

struct RunOptions {
  std::filesystem::path folder;  ///< The working folder; empty for the test's own.
  std::function<void()>
      before_exec;  ///< Runs in the new process, to set its limits. Not on Windows.
  std::function<void(int process_id)> while_running;  ///< Runs in the test, before waiting.
};

/// Runs command[0], looked up in PATH, with empty input. The status is 127 if it cannot start.
Outcome run_program(std::vector<std::string> command, const RunOptions& options = {});

int this_process();
/// Ends it at once.
void kill_process(int id);
bool is_running(int id);

#ifdef BACKCULL_PROGRAM
/// Runs the backcull command with these arguments.
inline Outcome run_backcull(std::vector<std::string> arguments, const RunOptions& options = {}) {
  arguments.insert(arguments.begin(), BACKCULL_PROGRAM);
  return run_program(std::move(arguments), options);
}
#endif

}  // namespace backcull::test
