#!/usr/bin/env bash
# Follows docs/tutorial.md, in a folder within the build $1.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/../package/common.sh"

if [[ ! -f /usr/share/glmark2/models/bunny.obj ]]; then
  echo "Skipped: glmark2-data is not installed"
  exit 77
fi
extract_manual
folder=$(mktemp -d -p "$1")
trap 'rm -rf "$work" "$folder"' EXIT
cp main.cpp installed/CMakeLists.txt "$folder"
cd "$folder"
PATH=$1/bin:$PATH bash -e "$work/tutorial.sh" | tee log

grep -q '^Worth baking' log || fail "inspect gives another verdict"
mapfile -t drawn < <(awk '$1 == "Drew" { gsub(",", ""); print $2 }' log)
own=$(awk '$1 == "draw" { indices += $2 } END { print indices / 3 }' log)
for kept in "${drawn[1]}" "${drawn[2]}" "$own"; do
  ((kept > drawn[0] * 3 / 10 && kept < drawn[0] * 6 / 10)) || fail "$kept of ${drawn[0]} are kept"
done
for picture in whole culled side; do
  [[ $(head -c 4 $picture.png | tail -c 3) == PNG ]] || fail "$picture.png is no picture"
done
