#!/usr/bin/env bash
# The commands for Linux ($1) and Windows ($2) bake alike, and open each other's files.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
linux=("$1")
windows=(wine "$2")

bake_ball "$1"
awk '$1 == "v" { points = points "\n" $2 " " $3 " " $4; ++p }
     $1 == "f" { faces = faces "\n4 " $2 - 1 " " $3 - 1 " " $4 - 1 " " $5 - 1; ++f }
     END { print "OFF\n" p, f, 0 points faces }' model.obj >"Turbiné 翼.off"
cp "$checkout/tests/preprocess/import/inputs/mirrored.gltf" /usr/share/glmark2/models/{bunny.obj,horse.3ds} .

for model in "Turbiné 翼.off" mirrored.gltf bunny.obj horse.3ds; do
  "${linux[@]}" bake "$model" -o linux/ --quiet --mask-grid 8 --gpu-clusters
  "${windows[@]}" bake "$model" -o "windows\\" --quiet --mask-grid 8 --gpu-clusters
  baked=${model%.*}.bcull
  "${linux[@]}" verify "windows/$baked" --view-count 8 >/dev/null
  "${windows[@]}" verify "linux\\$baked" --view-count 8 >/dev/null
  cmp "linux/$baked" "windows/$baked" || fail "$model is baked to other bytes"
done

# A pipeline that moves between the two finds its outputs up to date.
"${windows[@]}" bake "Turbiné 翼.off" -o linux/ --mask-grid 8 --gpu-clusters | grep -F "(unchanged, skipped)"

"${linux[@]}" bake mirrored.gltf -o linux/seen.glb --quiet --pvs --pvs-effort 0.01
"${windows[@]}" bake mirrored.gltf -o windows/seen.glb --quiet --pvs --pvs-effort 0.01
"${linux[@]}" verify windows/seen.glb --view-count 4 >/dev/null
"${windows[@]}" verify linux/seen.glb --view-count 4 >/dev/null

# Wine turns SIGINT into Ctrl-C.
cp windows/bunny.bcull before.bcull
status=0
timeout --preserve-status --signal INT --kill-after 20 5 \
  "${windows[@]}" bake bunny.obj -o windows/bunny.bcull --pvs --pvs-effort 10 || status=$?
((status == 0x3A)) || fail "Ctrl-C gives the status $status" # The last byte of STATUS_CONTROL_C_EXIT.
cmp before.bcull windows/bunny.bcull || fail "Ctrl-C has changed the earlier output"
