find_package(GTest CONFIG REQUIRED)
find_package(glm CONFIG REQUIRED)
include(GoogleTest)

# Defines backcull-test-<name> from the current folder's sources, linked to the further arguments.
function(backcull_add_tests name)
  backcull_add_program(backcull-test-${name} backcull_test_support GTest::gtest_main ${ARGN})
  # Optimising the test macros takes longer than the tests take to run.
  target_compile_options(backcull-test-${name} PRIVATE $<$<CONFIG:Release>:-Og>
                         $<$<CONFIG:Sanitize>:-O0>)
  gtest_discover_tests(backcull-test-${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
                       NO_PRETTY_VALUES PROPERTIES TIMEOUT 300)
endfunction()

set(folders support formats runtime preprocess)
if(BACKCULL_BUILD_TOOLS)
  list(APPEND folders import tools inspect compat package fuzz)
endif()
if(BACKCULL_BUILD_BENCH)
  list(APPEND folders bench)
endif()
if(BACKCULL_BUILD_EXAMPLES)
  list(APPEND folders gl gpu)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
