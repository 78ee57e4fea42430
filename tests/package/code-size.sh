#!/usr/bin/env bash
# The runtime and its loader, given as libraries, hold less than 300 KB of code.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

# Linking drops the copies of inline functions that the members of an archive share.
libraries=("$@")
if [[ $1 == *.a ]]; then
  "$CXX" -shared -o whole.so -Wl,--whole-archive "$@" -Wl,--no-whole-archive
  libraries=(whole.so)
fi
bytes=$(size -A "${libraries[@]}" | awk '$1 == ".text" { sum += $2 } END { print sum }')
echo "$bytes bytes of code"
((bytes > 0 && bytes < 300000)) || fail "the limit is 300,000"
