#!/usr/bin/env bash
# Makes the .deb of the build in folder $1, and runs the command in it.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

cpack --config "$1/CPackConfig.cmake" -B "$work"
dpkg-deb --extract backcull_*.deb root
bake_ball root/usr/bin/backcull
[[ -f root/usr/include/backcull/backcull.h ]] || fail "the headers are missing"
depends=$(dpkg-deb --field backcull_*.deb Depends)
[[ $depends == *libassimp* && $depends == *libhwy* ]] || fail "it depends only on $depends"
