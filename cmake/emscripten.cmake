# The dependencies of a build for the web. None is installed for WebAssembly, so scripts/build-web
# gathers their headers, and meshoptimizer's sources, in BACKCULL_WEB_DEPENDENCIES.
set(headers ${BACKCULL_WEB_DEPENDENCIES}/include)
set(BACKCULL_CEREAL_INCLUDE ${headers} CACHE PATH "")
set(BACKCULL_XXHASH_INCLUDE ${headers} CACHE PATH "")

add_compile_options(-msimd128 -fwasm-exceptions)
add_link_options(-msimd128 -fwasm-exceptions)
add_compile_definitions(XXH_VECTOR=0 BACKCULL_NO_STREAMS BACKCULL_NO_THREADS)

foreach(target hwy::hwy glm::glm TBB::tbb)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${headers})
endforeach()
# With one instruction set there is nothing to dispatch, so Highway's headers are enough.
target_compile_definitions(hwy::hwy INTERFACE HWY_COMPILE_ONLY_STATIC)

set(sources ${BACKCULL_WEB_DEPENDENCIES}/meshoptimizer/src)
add_library(meshoptimizer STATIC ${sources}/indexgenerator.cpp ${sources}/vcacheoptimizer.cpp)
add_library(meshoptimizer::meshoptimizer ALIAS meshoptimizer)
target_include_directories(meshoptimizer SYSTEM PUBLIC ${sources})
