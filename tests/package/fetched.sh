#!/usr/bin/env bash
# Builds the runtime alone, as shared libraries without exceptions or RTTI, from a git URL.
# $1 is the backcull command.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

bake_ball "$1"
extract_manual
make_origin CMakeLists.txt LICENSE cmake formats runtime shaders

cp main.cpp main.c fetched
cat >>fetched/CMakeLists.txt <<'END'
add_executable(game-c main.c)
target_link_libraries(game-c PRIVATE backcull::runtime)
END
build_with_runtime_only fetched -DBACKCULL_URL="file://$work/origin" -DBUILD_SHARED_LIBS=ON \
  -DBACKCULL_INSTALL=ON -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DCMAKE_CXX_FLAGS="-fno-exceptions -fno-rtti"
expect_culled_draws fetched/build/game
expect_culled_draws fetched/build/game-c

# It gives the errors of the command, which has both.
mkdir missing cut changed
head -c 1000 model.bcull >cut/model.bcull
{ head -c 999 model.bcull && printf '?!' && tail -c +1002 model.bcull; } >changed/model.bcull
for folder in missing cut changed; do
  ours=$(cd "$folder" && ! ../fetched/build/game 2>&1)
  theirs=$(cd "$folder" && ! "$1" inspect model.bcull 2>&1)
  [[ $theirs == "backcull: error: $ours" ]] || fail "'$ours' differs from '$theirs'"
done

cmake --install fetched/build --prefix "$work/prefix" >/dev/null
expect_c_consumers "$work/prefix"

# The libraries export every C function, and no name that the public headers do not declare.
nm --dynamic --defined-only --demangle --format=just-symbols prefix/lib/libbackcull_*.so |
  sed -E '/^$|:$/d; s/\[abi:[a-z0-9]*\]//; s/\(.*//' | sort -u >exported
grep -oE 'backcull_[a-z0-9_]+\(' prefix/include/backcull/backcull.h | tr -d '(' | sort -u >declared
diff declared <(grep '^backcull_' exported) || fail "the C API's symbols differ from its header"
while read -r symbol; do
  [[ $symbol =~ ^backcull::([A-Z][A-Za-z]*::|detail::)?([^:]+)$ ]] || fail "$symbol is exported"
  grep -qF -e " ${BASH_REMATCH[2]}(" -e " ${BASH_REMATCH[2]} = " prefix/include/backcull/*.hpp ||
    fail "$symbol is exported"
done < <(grep -v '^backcull_' exported)
