#include "console/arguments.hpp"

#include "console/text.hpp"
#include "program.hpp"

#include <fmt/core.h>

#include <optional>

namespace backcull::tools {
namespace {

void print_help(const CommandLine& command) {
  fmt::print("Usage: {} [OPTION]... {}\n{}\n\n", command.name, command.operands, command.summary);
  for (const Option& item : command.options) {
    const std::string spelling = fmt::format("--{} {}", item.name, item.value ? item.value : "");
    fmt::print("  {:<20}{}\n", spelling, item.help);
  }
}

/// A name may be cut short, while only one option starts so. Null stands for --help.
const Option* find_option(const CommandLine& command, std::string_view word) {
  const std::string_view name = word.substr(0, word.find('=')).substr(2);
  std::vector<const Option*> candidates;
  if (std::string_view("help").starts_with(name)) candidates.push_back(nullptr);
  for (const Option& item : command.options) {
    if (item.name == name) return &item;
    if (std::string_view(item.name).starts_with(name)) candidates.push_back(&item);
  }
  if (candidates.size() != 1) throw UsageError(fmt::format("unknown option {}", word));
  return candidates.front();
}

/// Returns the operands, or nothing if help was asked for.
std::optional<std::vector<std::string>> parse(const CommandLine& command, int argc, char** argv) {
  std::vector<std::string> operands;
  bool options_ended = false;
  for (int i = 1; i < argc; ++i) {
    const std::string_view word = argv[i];
    if (options_ended || word.size() < 2 || word[0] != '-') {
      for (std::string& file : matching_files(argv[i])) operands.push_back(std::move(file));
      continue;
    }
    options_ended = word == "--";
    if (options_ended) continue;
    if (word[1] == 'h') return std::nullopt;
    if (word[1] != '-') throw UsageError(fmt::format("unknown option {}", word.substr(0, 2)));
    const Option* item = find_option(command, word);
    if (item == nullptr) return std::nullopt;

    const std::size_t equals = word.find('=');
    std::string_view value;
    if (equals != std::string_view::npos) {
      if (item->value == nullptr) throw UsageError(fmt::format("--{} takes no value", item->name));
      value = word.substr(equals + 1);
    } else if (item->value != nullptr) {
      if (++i == argc) throw UsageError(fmt::format("{} needs a value", word));
      value = argv[i];
    }
    item->apply(std::string("--") + item->name, value);
  }
  return operands;
}

}  // namespace

Option::Apply set_to(bool& target, bool value) {
  return [&target, value](std::string_view, std::string_view) { target = value; };
}

Option::Apply set_count(int& target, std::uint32_t most) {
  return [&target, most](std::string_view flag, std::string_view text) {
    target = static_cast<int>(parse_count(flag, text, 1, most));
  };
}

int run_command_line(const CommandLine& command, int argc, char** argv) {
  start_program(argc, argv);
  try {
    if (const auto operands = parse(command, argc, argv)) {
      command.run(*operands);
    } else {
      print_help(command);
    }
    return 0;
  } catch (const UsageError& error) {
    fmt::print(stderr, "{}: {}; see --help\n", command.name, printable(error.what()));
    return 2;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: {}\n", command.name, printable(error.what()));
    return 1;
  }
}

}  // namespace backcull::tools
