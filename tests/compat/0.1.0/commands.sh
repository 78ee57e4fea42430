#!/usr/bin/env bash
# A user's script, written against release 0.1.0: every flag, and the JSON keys that it printed.
# It prints the keys that are gone. Usage: commands.sh BACKCULL
set -euo pipefail
backcull=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo '{"sides": "single", "mask-grid": 6}' >"$work/config.json"
echo '[{"eye": [0, 0, 6], "target": [0, 0, 0], "up": [0, 1, 0], "fov": 50, "aspect": 1, "near": 0.1,
        "far": 20, "clip_planes": [[1, 0, 0, 1]], "portals": [[[-1, -1, 3], [1, -1, 3], [0, 1, 3]]],
        "min_pixels": 1, "viewport": [640, 640], "join_gap": 2, "cull_face": "back"},
       {"eye": [6, 0, 0], "ortho": 4}]' >"$work/views.json"

keys() {
  "$backcull" "$@" --json 2>"$work/errors" |
    jq -r --arg command "$1" 'paths | [$command] + map(strings) | join(".")' ||
    { cat "$work/errors" >&2 && exit 1; }
}

{
  keys bake wedge.obj --output "$work/wedge.bcull" --config "$work/config.json" --force \
    --depfile "$work/wedge.d" --preset ranges --sides auto --winding ccw --rest-pose \
    --views "$work/views.json" --test-cost 0.5 --max-vertices 32 --max-triangles 16 --mask-grid 9 \
    --meshlets --gpu-clusters --property a=b --threads 1 --memory 512 --import-memory 4096 \
    --import-timeout 60
  keys cull whole.bcull --views "$work/views.json" --obj "$work/kept.obj" \
    --tests frustum,backface,masks,exact,clip,portals,small
  keys cull whole.bcull --eye 0,0,6 --target 0,0,0 --up 0,1,0 --fov 40 --aspect 2 --near 1 --far 9 \
    --clip-plane 1,0,0,1 --portal 0,0,3:1,0,3:0,1,3 --min-pixels 1 --viewport 64x32 --join-gap 4 \
    --cull-face front
  keys inspect whole.bcull --clusters --csv "$work/clusters.csv" --html "$work/page.html" \
    --min-share 0.1 --views around --near-field 3 --top 2
} >"$work/keys"

"$backcull" bake wedge.obj -o "$work/" -f -q --keep-extension --no-geometry --preset meshlets \
  --views inside --sides double --winding cw 2>/dev/null
"$backcull" cull "$work/wedge.obj.bcull" --eye 0,0,6 --ortho 3 --tests none >/dev/null
"$backcull" verify whole.bcull meshlets.bcull --view-count 5 --seed 2 >/dev/null
"$backcull" --version >/dev/null

export LC_ALL=C
sort -u "$work/keys" | comm -23 keys.txt -
