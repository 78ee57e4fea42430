// Declaring flags to CLI11, with our own parsing of their values.
#pragma once

#include "cli11.hpp"
#include "console/console.hpp"
#include "console/flag_values.hpp"
#include "platform/path.hpp"
#include "program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace backcull::tools {

/// Declares flags under one heading of a command's help.
class Flags {
 public:
  using Text = const std::string&;

  Flags(CLI::App& app, std::string heading) : app_(app), heading_(std::move(heading)) {}

  CLI::Option* toggle(Text name, bool& target, Text help) const {
    return app_.add_flag(name, target, help)->group(heading_);
  }

  CLI::Option* turn_off(Text name, bool& target, Text help) const {
    const auto take = [&target](std::int64_t given) { target = given <= 0; };
    return app_.add_flag_function(name, take, help)->group(heading_);
  }

  /// Calls `take` with the flag's value, or with each of them after `->take_all()`.
  CLI::Option* text(Text name, Text shape, Text help, std::function<void(Text)> take) const {
    const auto take_each = [name, take = std::move(take)](const CLI::results_t& values) {
      for (Text value : values) {
        if (value.empty()) throw UsageError(name + ": the value is empty");
        take(value);
      }
      return true;
    };
    return app_.add_option(name, take_each, help)->type_name(shape)->group(heading_);
  }

  CLI::Option* path(Text name, Text shape, Path& target, Text help) const {
    return text(name, shape, help, [&target](Text value) { target = value; });
  }

  template <class Target, class Parse>
  CLI::Option* value(Text name, Text shape, Target& target, Parse parse, Text help) const {
    return text(name, shape, help, [=, &target](Text value) { target = parse(name, value); });
  }

  template <class Target, class Parse>
  CLI::Option* list(Text name, Text shape, Target& target, Parse parse, Text help) const {
    return text(name, shape, help,
                [=, &target](Text value) { target.push_back(parse(name, value)); })
        ->take_all();
  }

  template <class Target>
  CLI::Option* count(Text name, Target& target, std::uint32_t least, std::uint32_t most,
                     Text help) const {
    return text(name, "N", help,
                [=, &target](Text value) { target = parse_count(name, value, least, most); });
  }

  /// `words` spell the enumerators in order. The help shows the target's value as the default.
  template <class Enum>
  CLI::Option* choice(Text name, Enum& target, const std::vector<std::string>& words,
                      Text help) const {
    const std::string shape = CLI::detail::join(words, "|");
    const auto take = [=, &target](Text value) {
      const auto word = std::find(words.begin(), words.end(), value);
      if (word == words.end()) {
        throw UsageError(fmt::format("{}: expected {}, found \"{}\"", name, shape, value));
      }
      target = static_cast<Enum>(word - words.begin());
    };
    return text(name, shape, fmt::format("{} [{}]", help, words[static_cast<std::size_t>(target)]),
                take);
  }

  CLI::Option* files(Text name, std::vector<Path>& target, Text help) const {
    return text(name, "", help,
                [&target](Text value) {
                  for (const std::string& file : matching_files(value)) target.emplace_back(file);
                })
        ->expected(1, -1)
        ->allow_extra_args()
        ->required()
        ->group("Arguments");
  }

 private:
  CLI::App& app_;
  std::string heading_;
};

}  // namespace backcull::tools
