#!/usr/bin/env bash
# Drives backcull_add_assets() and --depfile with real build tools, in paths with spaces.
# Usage, from the source root: add_assets.sh BACKCULL
set -euo pipefail
backcull=$1
module=$PWD/cmake/backcull-assets.cmake
generators=() tools=()
if command -v ninja >/dev/null; then generators+=(Ninja) tools+=(ninja); fi
if command -v make >/dev/null; then generators+=("Unix Makefiles") tools+=(make); fi
((${#tools[@]})) || { echo "neither Ninja nor Make is installed"; exit 77; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/my game/art/old props"
cd "$work/my game"

# One triangle, in the buffer file that the URI $2 names.
write_gltf() {
  cat >"$1" <<END
{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
 "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
 "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3}],
 "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "$2", "byteLength": 36}]}
END
}

write_bin() {
  local o='\0\0\0\0' i='\0\0\x80\x3f'  # 0 and 1 as floats
  printf '%b' "$o$o$o$i$o$o$o$i$o" >"$1"
}

# Makes $1 newer than every output, however coarse the file system's clock.
change() {
  touch "$work/built"
  until [[ $1 -nt $work/built ]]; do touch "$1"; done
}

# Builds, and checks that exactly the named models were baked.
expect_baked() {
  local baked
  baked=$("${build[@]}" | sed -n 's/.*Baking //p' | sort | paste -sd ,)
  [[ $baked == "$1" ]] || { echo "line ${BASH_LINENO[0]}: baked '$baked', not '$1'"; exit 1; }
}

write_gltf "art/old props/a b.gltf" "a%20data.bin"
write_bin "art/old props/a data.bin"
write_gltf art/c.gltf c.bin
write_bin art/c.bin
printf 'mtllib d.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' >art/d.obj
echo 'newmtl m' >art/d.mtl
echo '{"sides": "single"}' >"bake settings.json"
cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(game NONE)
add_executable(backcull::cli IMPORTED)
set_target_properties(backcull::cli PROPERTIES IMPORTED_LOCATION "${BACKCULL}")
include("${MODULE}")
backcull_add_assets(assets ALL MODELS "art/old props/a b.gltf" art/c.gltf art/d.obj
                    BASE_DIR art OUTPUT_DIR "baked data" CONFIG "bake settings.json"
                    OPTIONS --property "note=two words" OUTPUTS outputs)
list(JOIN outputs "\n" lines)
file(WRITE "${CMAKE_BINARY_DIR}/outputs.txt" "${lines}\n")
END

all="c.gltf,d.obj,old props/a b.gltf"
for generator in "${generators[@]}"; do
  tree="$work/build for $generator"
  build=(cmake --build "$tree")
  cmake -S . -B "$tree" -G "$generator" -DBACKCULL="$backcull" -DMODULE="$module" >/dev/null
  expect_baked "$all"
  diff <(sort "$tree/outputs.txt") <(find "$tree/baked data" -type f | sort)
  "$backcull" bake art -o "$tree/by hand" -q --sides single --property "note=two words"
  diff -r "$tree/by hand" "$tree/baked data"
  expect_baked ""
  change "art/old props/a data.bin"
  expect_baked "old props/a b.gltf"
  expect_baked ""
  change art/d.mtl
  expect_baked d.obj
  change "bake settings.json"
  expect_baked "$all"
  # A dependency that is no longer needed may be deleted.
  rm art/c*.bin
  write_bin "art/c for $generator.bin"
  write_gltf art/c.gltf "c for $generator.bin"
  change art/c.gltf
  expect_baked c.gltf
  [[ $generator != Ninja ]] || expect_baked ""
done

# glTF outputs. Each .gltf file has a .bin file, which the build knows of.
mkdir "$work/web"
cat >"$work/web/CMakeLists.txt" <<'END'
cmake_minimum_required(VERSION 3.21)
project(web NONE)
add_executable(backcull::cli IMPORTED)
set_target_properties(backcull::cli PROPERTIES IMPORTED_LOCATION "${BACKCULL}")
include("${MODULE}")
foreach(format glb gltf)
  backcull_add_assets(${format} ALL MODELS "${ART}/old props/a b.gltf" BASE_DIR "${ART}"
                      OUTPUT_DIR baked FORMAT ${format} OUTPUTS outputs)
  list(APPEND all ${outputs})
endforeach()
list(JOIN all "\n" lines)
file(WRITE "${CMAKE_BINARY_DIR}/outputs.txt" "${lines}\n")
END
both="old props/a b.gltf,old props/a b.gltf"
for generator in "${generators[@]}"; do
  tree="$work/web for $generator"
  build=(cmake --build "$tree")
  cmake -S "$work/web" -B "$tree" -G "$generator" -DBACKCULL="$backcull" -DMODULE="$module" \
    -DART="$PWD/art" >/dev/null
  expect_baked "$both"
  diff <(sort "$tree/outputs.txt") <(find "$tree/baked" -type f | sort)
  "$backcull" verify "$tree/baked/old props/a b".gl{b,tf} --view-count 1 >/dev/null
  expect_baked ""
  change "art/old props/a data.bin"
  expect_baked "$both"
  expect_baked ""
done

# Without CMake between them, both tools read the depfile's own escapes.
# Takes the model's name, its buffer's, and that as a URI.
expect_rebuilds() {
  write_gltf "$1" "$3"
  write_bin "$2"
  local rule="echo Baking e && \"$backcull\" bake '$1' -o e.bcull -q --depfile e.d" file
  printf 'rule bake\n command = %s\n description = -\n depfile = e.d\nbuild e.bcull: bake\n' \
    "$rule" >build.ninja
  printf 'e.bcull:\n\t@%s\n-include e.d\n' "$rule" >Makefile
  for tool in "${tools[@]}"; do
    rm -f e.bcull e.d
    build=("$tool")
    expect_baked e
    expect_baked ""
    for file in "$1" "$2"; do
      change "$file"
      expect_baked e
      expect_baked ""
    done
  done
}
expect_rebuilds e.gltf '$ #1: é.bin' '$%20%231%3A%20é.bin'
expect_rebuilds e.gltf 'SHELL=2.bin' 'SHELL=2.bin'
expect_rebuilds size=2.gltf '50%.bin' '50%25.bin'
expect_rebuilds e.gltf '~root' '~root'
expect_rebuilds 'e [1].gltf' '.SILENT' '.SILENT'
