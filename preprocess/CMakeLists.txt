find_package(TBB CONFIG REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)  # No version: its check is an exact match.
find_package(glm CONFIG REQUIRED)

backcull_add_library(preprocess)
backcull_use_highway(backcull_preprocess)
target_link_libraries(backcull_preprocess PUBLIC backcull::formats
                      PRIVATE TBB::tbb meshoptimizer::meshoptimizer $<BUILD_INTERFACE:glm::glm>)

# The file writer lives beside its reader, but only the baker carries it.
backcull_sources(writer ${PROJECT_SOURCE_DIR}/formats/src/writer)
target_sources(backcull_preprocess PRIVATE ${writer})
target_include_directories(backcull_preprocess SYSTEM PRIVATE ${BACKCULL_CEREAL_INCLUDE}
                           ${BACKCULL_XXHASH_INCLUDE})

# The merge counts bits in its innermost loop. Every x86-64 processor since 2008 can.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(backcull_preprocess PRIVATE -mpopcnt)
endif()
