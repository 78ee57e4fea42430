#!/usr/bin/env bash
# A user's script, written against release 0.2.0: every flag that it added, and the JSON keys that it
# printed. It prints the keys that are gone. Usage: commands.sh BACKCULL HAS_VISIBILITY
set -euo pipefail
backcull=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo '{"draw-cost": 5, "keep-order": "none", "position-tolerance": 0.001, "convert-fbx": true}' \
  >"$work/config.json"
echo '[{"eye": [0, 0, 6], "clamp_near": true, "clamp_far": false}]' >"$work/views.json"

keys() {
  "$backcull" "$@" --json 2>"$work/errors" |
    jq -r --arg command "$1" 'paths | [$command] + map(strings) | join(".")' ||
    { cat "$work/errors" >&2 && exit 1; }
}

{
  keys bake model.glb -o "$work/model.gltf" --config "$work/config.json"
  keys bake model.glb -o "$work/" --format glb --draw-cost 0 --keep-order all --convert-fbx \
    --position-tolerance 0.001
  if (($2)); then
    keys bake model.glb -o "$work/model.bcull" --pvs --pvs-effort 0.01 --movable 'fo*'
  else
    grep '^bake\.assets\.pvs' keys.txt
  fi
  keys cull baked.glb --views "$work/views.json" --tests frustum,backface,pvs --pose pose.json \
    --obj "$work/kept.obj"
  keys cull pvs.bcull --eye 0,0,6 --clamp-near --clamp-far
  keys inspect baked.glb --no-sampling
  keys inspect runs.bcull
} >"$work/keys"

"$backcull" verify baked.glb pvs.bcull runs.bcull bare.bcull "$work"/model.gl{b,tf} --view-count 5 \
  >/dev/null 2>"$work/errors" || { cat "$work/errors" >&2 && exit 1; }
"$backcull" calibrate --triangle-time 1 --draw-time 20 >/dev/null

export LC_ALL=C
sort -u "$work/keys" | comm -23 keys.txt -
