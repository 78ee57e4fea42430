// Running a second copy of this program and collecting its answer.
#pragma once

#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

enum class ChildEnd : std::uint8_t { exited, timed_out, out_of_memory, killed, crashed };

struct ChildOutcome {
  std::string answer;
  ChildEnd end = ChildEnd::exited;
  std::string crash;  ///< Such as "Segmentation fault".
};

/// The child cannot be started or listened to.
struct ChildFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Starts this program with `arguments` and waits for it, killing it after `time_limit`. What it
/// prints is discarded, and it dies when this process does, as by Ctrl-C. The child must give
/// `memory_limit`, in bytes, to confine_child(): systems differ in which of the two can impose it.
ChildOutcome run_child(std::vector<std::string> arguments, std::chrono::milliseconds time_limit,
                       std::uint64_t memory_limit);

/// False under sanitizers that reserve address space.
bool can_cap_memory();

/// In the child, first of all.
void confine_child(std::uint64_t memory_limit);

/// In the child: sends the answer. Returns false if the parent is not listening.
bool send_answer(std::string_view answer);

}  // namespace backcull::tools
