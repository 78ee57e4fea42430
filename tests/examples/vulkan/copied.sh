#!/usr/bin/env bash
# A copy of the example's folder builds against the installed build $1, and draws with its shaders.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/../../package/common.sh"

cmake --install "$1" --prefix "$work/prefix" >/dev/null
cp -r "$checkout/examples/vulkan" copy
build_with_runtime_only copy -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_UNITY_BUILD_BATCH_SIZE=0

bake_ball prefix/bin/backcull
prefix/bin/backcull bake model.obj -o meshlets.bcull --preset meshlets
if ! said=$(copy/build/backcull-vulkan meshlets.bcull --png ball.png --way compact 2>&1); then
  [[ $said == *"install a driver"* ]] && echo "Skipped: $said" && exit 77
  fail "$said"
fi
read -r _ drawn _ <<<"$said"
((drawn > 1000 && drawn < 3000)) || fail "$said"
[[ $(head -c 4 ball.png | tail -c 3) == PNG ]] || fail "it wrote no picture"
