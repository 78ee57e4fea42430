// The command lines of the benchmarks and the viewer. They are read here, since CLI11 takes longer
// to compile than any of these programs.
#pragma once

#include "console/console.hpp"
#include "console/flag_values.hpp"

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

struct Option {
  /// Takes the flag as it is spelled, and its value.
  using Apply = std::function<void(std::string_view, std::string_view)>;

  const char* name;   ///< Without its dashes.
  const char* value;  ///< What the help calls its value; null if it takes none.
  std::string help;
  Apply apply;
};

Option::Apply set_to(bool& target, bool value);
/// From 1 to `most`.
Option::Apply set_count(int& target, std::uint32_t most);

struct CommandLine {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::vector<Option> options;
  std::function<void(const std::vector<std::string>& operands)> run;
};

/// The body of main(). Returns 0, 1 after a failed job, or 2 after a UsageError.
int run_command_line(const CommandLine& command, int argc, char** argv);

}  // namespace backcull::tools
