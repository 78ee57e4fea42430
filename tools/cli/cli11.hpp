// CLI11, without the macros that it brings on Windows, which are the names of a camera's planes.
#pragma once

#include <CLI/CLI.hpp>

#undef near
#undef far
