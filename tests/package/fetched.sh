#!/usr/bin/env bash
# Builds the runtime alone, as shared libraries, from a git URL. $1 is the backcull command.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

bake_ball "$1"
extract_manual

# A repository of the files as they are now, committed or not.
git init --quiet --initial-branch=main origin
cp -r "$checkout"/{CMakeLists.txt,LICENSE,cmake,formats,runtime,shaders} origin
git -C origin add .
git -C origin -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false \
  commit --quiet --message "Add the runtime"

cp main.cpp main.c fetched
cat >>fetched/CMakeLists.txt <<'END'
add_executable(game-c main.c)
target_link_libraries(game-c PRIVATE backcull::runtime)
END
build_with_runtime_only fetched -DBACKCULL_URL="file://$work/origin" -DBUILD_SHARED_LIBS=ON \
  -DBACKCULL_INSTALL=ON -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
expect_culled_draws fetched/build/game
expect_culled_draws fetched/build/game-c

cmake --install fetched/build --prefix "$work/prefix" >/dev/null
expect_c_consumers "$work/prefix"

# The libraries export every C function, and no name that the public headers do not declare.
nm --dynamic --defined-only --demangle --format=just-symbols prefix/lib/libbackcull_*.so |
  sed -E '/^$|:$/d; s/\[abi:[a-z0-9]*\]//; s/\(.*//' | sort -u >exported
grep -oE 'backcull_[a-z0-9_]+\(' prefix/include/backcull/backcull.h | tr -d '(' | sort -u >declared
diff declared <(grep '^backcull_' exported) || fail "the C API's symbols differ from its header"
while read -r symbol; do
  [[ $symbol =~ ^backcull::([A-Z][A-Za-z]*::)?([^:]+)$ ]] || fail "$symbol is exported"
  grep -qF -e " ${BASH_REMATCH[2]}(" -e " ${BASH_REMATCH[2]} = " prefix/include/backcull/*.hpp ||
    fail "$symbol is exported"
done < <(grep -v '^backcull_' exported)
