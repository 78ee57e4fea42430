# The WebAssembly modules of the npm package, which scripts/build-web makes. Any other build only
# compiles their sources, so that the compiler and clang-tidy check them.
set(runtime_sources assets.cpp culling.cpp poses.cpp)
set(baker_sources baker.cpp)

if(NOT EMSCRIPTEN)
  backcull_add_private_library(backcull_web OBJECT
    SOURCES calls.cpp ${runtime_sources} ${baker_sources}
    PRIVATE backcull::runtime backcull::preprocess backcull_writer backcull_internal)
  return()
endif()

backcull_add_program(backcull_web_runtime SOURCES calls.cpp ${runtime_sources}
  PRIVATE backcull::runtime backcull_internal)
backcull_add_program(backcull_web_baker SOURCES calls.cpp ${baker_sources}
  PRIVATE backcull::preprocess backcull_writer backcull_internal)
foreach(name runtime baker)
  # With no JavaScript of Emscripten's: src/wasm/instance.ts is all that the modules need.
  set_target_properties(backcull_web_${name} PROPERTIES OUTPUT_NAME ${name} SUFFIX .wasm)
  target_link_options(backcull_web_${name} PRIVATE --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH
                      -sINITIAL_MEMORY=2MB -sSTACK_SIZE=1MB -sFILESYSTEM=0)
endforeach()
