#!/usr/bin/env bash
# A command built without Assimp, Draco and Embree ($2) refuses what needs each by name, and still
# reads what a whole command ($1) has baked.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
whole=$1
bare=$2

# Takes the words expected, and the arguments of `bake`.
expect_refusal() {
  local refusal
  if refusal=$("$bare" bake "${@:2}" 2>&1) || [[ $refusal != *"$1"* ]]; then
    fail "bake ${*:2} does not say '$1': $refusal"
  fi
}

mkdir art
cp /usr/share/glmark2/models/horse.3ds "$checkout/tests/preprocess/import/inputs/clean.obj" art
cp art/horse.3ds horse
expect_refusal "horse.3ds: the format .3ds needs Assimp" art -o out
[[ $(ls out) == clean.bcull ]] || fail "the folder's other model was not baked"
expect_refusal "needs Assimp" horse
expect_refusal "glTF 1 needs Assimp" /usr/share/assimp/models/glTF/BoxTextured-glTF/BoxTextured.gltf -o out
for output in out/a.bcull out/a.glb; do
  expect_refusal "needs Draco" /usr/share/assimp/models/glTF2/draco/2CylinderEngine.gltf -o "$output"
done
expect_refusal Embree art/clean.obj --pvs -o seen.bcull

"$whole" bake art/clean.obj --pvs --pvs-effort 0.01 -o seen.bcull
[[ $("$bare" cull seen.bcull --eye 90,80,70 --tests pvs --json) == *'"pvs": "on"'* ]] || fail cull
[[ $("$bare" inspect seen.bcull) == *"Never seen"* ]] || fail inspect
[[ $("$bare" verify seen.bcull --view-count 4) == *"wrong pixels"* ]] || fail verify
