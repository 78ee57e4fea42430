#!/usr/bin/env bash
# Every real animated model bakes to both formats, is culled in its poses, and verifies.
# Usage, from the source root: animated_models.sh BACKCULL
set -euo pipefail
backcull=$1
data=${BACKCULL_DATA:-../shared}
[[ -d $data/animated ]] || { echo "no animated models in $data"; exit 77; }
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

for format in bcull glb; do
  "$backcull" bake "$data/animated" -o "$out" --sides single --format "$format"
done
while IFS= read -r -d '' file; do
  "$backcull" verify "$file" --view-count 30 | grep 'OK.* and 6 poses'
  "$backcull" inspect "$file" --min-share 0.25 >/dev/null
done < <(find "$out" \( -name '*.bcull' -o -name '*.glb' \) -print0)
