// Running a check on every instruction set.
#pragma once

#include <functional>

namespace backcull::test {

/// Calls `check` with the name of each instruction set that is compiled in and that this machine
/// has, with all dispatch switched to it. No other thread may cull or bake during a switch.
void for_each_target(const std::function<void(const char* name)>& check);

}  // namespace backcull::test
