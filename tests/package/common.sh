# shellcheck shell=bash
# Starts a package test in an empty folder outside the checkout.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Writes each code block of the manual that follows "<!-- tested as PATH -->" to PATH.
extract_manual() {
  awk '/^<!-- tested as / { path = $4; system("mkdir -p $(dirname " path ")"); getline; next }
       /^```$/ { path = "" }
       path { print >path }' "$checkout"/docs/*.md
}

# Makes the repository "origin" of these files as they are now, committed or not.
make_origin() {
  git init --quiet --initial-branch=main origin
  cp -r "${@/#/$checkout/}" origin
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false \
    commit --quiet --message "Add the libraries"
}

# Bakes a ball of 4,096 triangles to model.bcull, with the command $1.
bake_ball() {
  awk 'BEGIN {
    rings = 32; columns = 64; pi = atan2(0, -1)
    for (r = 0; r <= rings; r++) for (c = 0; c < columns; c++) {
      polar = pi * (r + 0.5) / (rings + 1); around = 2 * pi * c / columns
      print "v", sin(polar) * cos(around), sin(polar) * sin(around), cos(polar)
    }
    for (r = 0; r < rings; r++) for (c = 0; c < columns; c++) {
      a = r * columns + c + 1; b = r * columns + (c + 1) % columns + 1
      print "f", a, a + columns, b + columns, b
    }
  }' >model.obj
  "$1" bake model.obj -o model.bcull --test-cost 1
}

# Runs a consumer of model.bcull. The rings within acos(1/3) of the pole face its camera: 39% of the
# triangles. Culling must keep that many, and reject most of the others.
expect_culled_draws() {
  local kept
  kept=$("$1" | awk '$1 == "draw" { indices += $2 } END { print indices / 3 }')
  ((kept >= 1536 && kept < 2600)) || fail "$1 keeps $kept of 4096 triangles"
}

# Builds the project in folder $1 with further options, as a renderer that has none of the packages
# which only the baker and the tests need.
build_with_runtime_only() {
  local package hidden=()
  for package in assimp draco glm GTest meshoptimizer TBB; do
    hidden+=("-DCMAKE_DISABLE_FIND_PACKAGE_$package=ON")
  done
  cmake -S "$1" -B "$1/build" --no-warn-unused-cli "${hidden[@]}" "${@:2}"
  cmake --build "$1/build"
}

# Builds and runs the manual's C program against the package under $1, with CMake and pkg-config.
expect_c_consumers() {
  mkdir c
  cp main.c c
  sed 's/CXX/C/; s/main.cpp/main.c/' installed/CMakeLists.txt >c/CMakeLists.txt
  build_with_runtime_only c -DCMAKE_PREFIX_PATH="$1" \
    -DCMAKE_C_FLAGS="-std=c99 -pedantic -Wall -Wextra -Werror"
  expect_culled_draws c/build/game

  local modules
  modules=$(dirname "$(find "$1" -name backcull.pc)")
  PKG_CONFIG_PATH=$modules sh -e pkg-config/build.sh
  LD_LIBRARY_PATH=$modules/.. expect_culled_draws ./game
}
