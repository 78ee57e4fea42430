option(BACKCULL_FUZZ "Link the fuzz targets with libFuzzer; scripts/fuzz sets this" OFF)

# Without libFuzzer a target is still compiled, so that it keeps up with the code that it calls.
function(backcull_add_fuzzer name)
  set(target backcull-fuzz-${name})
  if(BACKCULL_FUZZ)
    add_executable(${target} fuzz_${name}.cpp)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${target} OBJECT fuzz_${name}.cpp)
  endif()
  backcull_fill_target(${target} PRIVATE ROOT .. PRIVATE backcull_internal ${ARGN})
endfunction()

backcull_find(nlohmann_json ZLIB)
backcull_add_fuzzer(models backcull::import backcull_offline ZLIB::ZLIB INSIDE preprocess/import)
backcull_add_fuzzer(baked_gltf backcull::import backcull::runtime nlohmann_json::nlohmann_json
                    backcull_offline INSIDE preprocess/import preprocess/export)
backcull_add_fuzzer(loader backcull::runtime)
backcull_add_fuzzer(views backcull_tools_common)
backcull_add_fuzzer(pose backcull_tools_common backcull::preprocess)
