cmake_minimum_required(VERSION 3.21)
project(backcull VERSION 0.1.0 DESCRIPTION "Clustered backface culling" LANGUAGES C CXX)

include(CMakeDependentOption)
option(BACKCULL_BUILD_PREPROCESS "Build the baker (TBB, meshoptimizer, GLM)" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(BACKCULL_BUILD_IMPORT "Build the model importer (Assimp)" ON
                       BACKCULL_BUILD_PREPROCESS OFF)
cmake_dependent_option(BACKCULL_BUILD_TOOLS "Build the backcull command" ON BACKCULL_BUILD_IMPORT OFF)
cmake_dependent_option(BACKCULL_BUILD_BENCH "Build the benchmarks (static only)" ${PROJECT_IS_TOP_LEVEL}
                       "BACKCULL_BUILD_TOOLS;NOT BUILD_SHARED_LIBS" OFF)
cmake_dependent_option(BACKCULL_BUILD_EXAMPLES "Build the OpenGL example, if GL is installed"
                       ${PROJECT_IS_TOP_LEVEL} BACKCULL_BUILD_TOOLS OFF)
cmake_dependent_option(BACKCULL_BUILD_TESTS "Build the tests (GoogleTest)" ${PROJECT_IS_TOP_LEVEL}
                       BACKCULL_BUILD_PREPROCESS OFF)
option(BACKCULL_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})
option(BACKCULL_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)

add_subdirectory(formats)
add_subdirectory(runtime)
if(BACKCULL_BUILD_PREPROCESS)
  add_subdirectory(preprocess)
endif()

# The rest spends most of its compile time in headers, so each target is one translation unit.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(BACKCULL_BUILD_IMPORT)
  add_subdirectory(preprocess/import)
endif()
if(BACKCULL_BUILD_TOOLS)
  add_subdirectory(tools)
endif()
if(BACKCULL_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(BACKCULL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/package.cmake)
