#!/usr/bin/env bash
# Installs the build in folder $1, moves the result, and uses it as the manual says.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

cmake --install "$1" --prefix "$work/staged" >/dev/null
prefix=$work/moved
mv staged "$prefix"
# Only where a path starts: a checkout in /backcull is not meant by include/backcull/.
if grep -rlP --include='*.cmake' --include='*.pc' \
  "(^|[^\w}.]|-[IL])(\Q$checkout\E|\Q$1\E)/" "$prefix"; then
  fail "the package refers to the checkout"
fi

backcull=$prefix/bin/backcull
bake_ball "$backcull"
extract_manual

cp main.cpp installed
build_with_runtime_only installed -DCMAKE_PREFIX_PATH="$prefix" \
  -DCMAKE_CXX_FLAGS="-fno-exceptions -fno-rtti -Wall -Werror"
expect_culled_draws installed/build/game
expect_c_consumers "$prefix"
[[ $(c/build/game) == "$(installed/build/game)" ]] || fail "C and C++ disagree"

if build_with_runtime_only baker -DCMAKE_PREFIX_PATH="$prefix" >log 2>&1; then
  ls "$prefix"/lib*/libbackcull_preprocess.so || fail "a static baker was found without TBB"
else
  grep -q "component preprocess needs the package" log || fail "$(cat log)"
fi
rm -r baker/build

# The manual's baker, beside a program that uses the remaining components.
cat >baker/import.cpp <<'END'
#include <backcull/import.hpp>
int main() {
  const auto imported = backcull::import_model("model.obj");
  return !imported || imported->model.meshes.at(0).indices.size() != 3 * 4096;
}
END
cat >>baker/CMakeLists.txt <<'END'
find_package(backcull 0.1 REQUIRED)
add_executable(import import.cpp)
target_link_libraries(import PRIVATE backcull::import)
add_executable(gltf gltf.cpp)
target_link_libraries(gltf PRIVATE backcull::import)
add_executable(pose pose.cpp)
target_link_libraries(pose PRIVATE backcull::preprocess backcull::runtime)
backcull_add_assets(models ALL MODELS ../model.obj BASE_DIR ..)
file(COPY ${backcull_SHADER_DIR}/ DESTINATION shaders)
END
cmake -S baker -B baker/build -DCMAKE_PREFIX_PATH="$prefix"
cmake --build baker/build
[[ $(baker/build/game | xargs) == "0 1 2" ]] || fail "the baker's program drew the wrong triangle"
[[ $(baker/build/pose | xargs) == "1 0" ]] || fail "the pose did not turn the triangle away"
baker/build/import
cp "$checkout/tests/preprocess/import/inputs/mirrored.gltf" model.gltf
baker/build/gltf
"$backcull" verify out/baked.glb
"$backcull" verify baker/build/model.bcull
compgen -G 'baker/build/shaders/*.glsl' >/dev/null || fail "the shaders are missing"

# The manual's bake of visibility, where this build has it. Nothing else may need Embree.
if ldd baker/build/{game,import} installed/build/game | grep embree; then fail "they need Embree"; fi
if [[ -f $prefix/include/backcull/visibility.hpp ]]; then
  cmake -S seen -B seen/build -DCMAKE_PREFIX_PATH="$prefix"
  cmake --build seen/build
  # The ball is turned, so that the eye does not look in at its open pole.
  awk '$1 == "v" { $0 = "v " $3 " " $4 " " $2 } 1' model.obj >seen/model.obj
  dropped=$(cd seen && build/seen | cut -d ' ' -f 1)
  ((dropped > 500 && dropped < 2800)) || fail "the ball hides $dropped of its 4096 triangles"
fi

modules=$(dirname "$(find "$prefix" -name backcull.pc)")
version=$(PKG_CONFIG_PATH=$modules pkg-config --modversion backcull)
[[ $("$backcull" --version) == "backcull $version" ]] || fail "the package's version is $version"
read -ra flags < <(PKG_CONFIG_PATH=$modules pkg-config --libs backcull-import backcull)
for object in baker/build/CMakeFiles/{game.dir/main,import.dir/import}.cpp.o; do
  "$CXX" "$object" -o linked "${flags[@]}"
  LD_LIBRARY_PATH=$modules/.. ./linked
done

# Only the module that `calibrate` loads may need OpenGL.
if ldd "$backcull" | grep -E 'epoxy|libE?GL'; then fail "the command needs OpenGL to start"; fi
module=$(find "$prefix" -name 'backcull-draw-timer.*')
if [[ -n $module ]]; then
  "$backcull" calibrate >log 2>&1 || grep -q EGL log || fail "$(cat log)"
  rm "$module"
fi
status=0
"$backcull" calibrate 2>log || status=$?
if ((status != 1)) || ! grep -q -e --triangle-time log; then fail "$(cat log)"; fi
