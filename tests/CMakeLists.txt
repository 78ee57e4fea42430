find_package(GTest CONFIG REQUIRED)
find_package(glm CONFIG REQUIRED)
include(GoogleTest)

# Defines backcull-test-<name>, whose tests are named <name>.*. It takes the arguments of
# backcull_add_program(), and RUNS with the program that run_backcull() starts.
function(backcull_add_tests name)
  cmake_parse_arguments(arg "" "RUNS" "" ${ARGN})
  set(target backcull-test-${name})
  backcull_add_program(${target} PRIVATE backcull_test_support GTest::gtest_main
                       ${arg_UNPARSED_ARGUMENTS})
  # Optimising the test macros takes longer than the tests take to run.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og> $<$<CONFIG:Sanitize>:-O0>)
  if(arg_RUNS)
    target_compile_definitions(${target} PRIVATE BACKCULL_PROGRAM="$<TARGET_FILE:${arg_RUNS}>")
    add_dependencies(${target} ${arg_RUNS})
  endif()
  gtest_discover_tests(${target} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 300)
endfunction()

set(folders support formats runtime preprocess)
if(BACKCULL_BUILD_TOOLS)
  list(APPEND folders preprocess/import preprocess/export tools compat package fuzz)
endif()
if(BACKCULL_BUILD_TOOLS AND TARGET backcull::visibility)
  list(APPEND folders preprocess/visibility)
endif()
if(BACKCULL_BUILD_EXAMPLES)
  list(APPEND folders examples/opengl shaders)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
