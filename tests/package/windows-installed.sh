#!/usr/bin/env bash
# Installs builds for Windows, and runs the manual's programs on each under Wine.
# Usage: windows-installed.sh BACKCULL.EXE BUILD...
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

backcull() { wine "$command" "$@"; }
run_program() { WINEPATH="$prefix/bin;$build/bin" wine "game/build/$program.exe"; }
command=$1
bake_ball backcull
extract_manual
mkdir game
cp main.cpp main.c game
cp baker/main.cpp game/baker.cpp
cat >game/import.cpp <<'END'
#include "headers.hpp"
int main() { return !backcull::import_model("model.obj"); }
END
cat >game/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(game LANGUAGES C CXX)
find_package(backcull 0.1 REQUIRED COMPONENTS runtime preprocess import)
link_libraries(backcull::runtime backcull::import)
add_executable(game main.cpp)
add_executable(game-c main.c)
add_executable(baker baker.cpp)
add_executable(import import.cpp)
END

for build in "${@:2}"; do
  prefix=$work/prefix
  rm -rf "$prefix" game/build
  cmake --install "$build" --prefix "$prefix" >/dev/null
  # The public headers do not mind the macros of windows.h.
  printf '#include <%s>\n' windows.h "$prefix"/include/backcull/*.h* >game/headers.hpp
  sysroot=$(sed -n 's/^BACKCULL_SYSROOT:[A-Z]*=//p' "$build/CMakeCache.txt")
  cmake -S game -B game/build -G Ninja --toolchain "$checkout/cmake/x86_64-w64-mingw32.cmake" \
    -DBACKCULL_SYSROOT="$prefix;$sysroot" --log-level=WARNING >/dev/null
  cmake --build game/build
  for program in game game-c; do expect_culled_draws run_program; done
  [[ $(program=baker run_program | tr -d '\r' | xargs) == "0 1 2" ]] || fail "the baker's program is wrong"
  program=import run_program

  # A program calls into a DLL directly, and the DLL has nothing but the public API to call.
  [[ -f $prefix/bin/libbackcull_runtime.dll ]] || continue
  symbols=$(x86_64-w64-mingw32-nm game/build/CMakeFiles/game-c.dir/main.c.obj)
  [[ $symbols == *__imp_backcull_asset_open* ]] || fail "the C API is not marked as imported"
  exports=$(x86_64-w64-mingw32-objdump -p "$prefix/bin/libbackcull_runtime.dll" |
    sed -n '/Ordinal.Name Pointer/,/^$/p')
  [[ $exports == *backcull_asset_open* && $exports != *N_AVX2* ]] || fail "the DLL exports: $exports"
done
