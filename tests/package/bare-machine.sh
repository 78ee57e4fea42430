#!/usr/bin/env bash
# A game that fetches the runtime and the baker, has exceptions and RTTI off, and then fetches a GLM
# of its own. Usage: bare-machine.sh BACKCULL CMAKE_OPTION...
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

bake_ball "$1"
extract_manual
make_origin CMakeLists.txt LICENSE cmake formats preprocess runtime shaders

cp main.cpp fetched
cp baker/main.cpp fetched/baker.cpp
cat >>fetched/CMakeLists.txt <<'END'
FetchContent_Declare(glm SOURCE_DIR ${FETCHCONTENT_SOURCE_DIR_GLM})
FetchContent_MakeAvailable(glm)
add_executable(baker baker.cpp)
target_link_libraries(baker PRIVATE backcull::runtime backcull::preprocess glm::glm)
END
CXXFLAGS+=" -fno-exceptions -fno-rtti" cmake -S fetched -B fetched/build "${@:2}" \
  -DBACKCULL_URL="file://$work/origin" -DBACKCULL_BUILD_PREPROCESS=ON -DBACKCULL_BUILD_IMPORT=OFF | tee log
for package in hwy cereal xxHash TBB meshoptimizer glm; do
  grep -qF "fetching $package" log || fail "$package was not fetched"
done
if grep -E '^(BUILD_SHARED_LIBS|CMAKE_BUILD_TYPE):[A-Z]*=.' fetched/build/CMakeCache.txt; then
  fail "a library has changed the game's settings"
fi
cmake --build fetched/build
expect_culled_draws fetched/build/game
[[ $(fetched/build/baker | xargs) == "0 1 2" ]] || fail "the baker's program drew the wrong triangle"
