backcull_find(GTest glm)
include(GoogleTest)

# Defines backcull-test-<name>, whose tests are named <name>.*. It takes the arguments of
# backcull_add_program(), and RUNS with the program that run_backcull() starts.
function(backcull_add_tests name)
  cmake_parse_arguments(arg "" "RUNS" "" ${ARGN})
  set(target backcull-test-${name})
  backcull_add_program(${target} PRIVATE backcull_test_support GTest::gtest_main
                       ${arg_UNPARSED_ARGUMENTS})
  set(sources ${arg_UNPARSED_ARGUMENTS})
  list(FILTER sources INCLUDE REGEX "windows")  # The macros of windows.h must not reach the others.
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # Optimising the test macros takes longer than the tests take to run.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${BACKCULL_LIGHT_FLAGS}>"
                         $<$<CONFIG:Sanitize>:-O0>)
  if(arg_RUNS)
    target_compile_definitions(${target} PRIVATE BACKCULL_PROGRAM="$<TARGET_FILE:${arg_RUNS}>")
    add_dependencies(${target} ${arg_RUNS})
  endif()
  gtest_discover_tests(${target} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 300)
endfunction()

# Sets `variable` to what a script runs for a program: in a cross build, a script that emulates it.
function(backcull_command_for variable target)
  set(${variable} $<TARGET_FILE:${target}> PARENT_SCOPE)
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
    set(script ${CMAKE_CURRENT_BINARY_DIR}/run-${target})
    file(GENERATE OUTPUT ${script} CONTENT "#!/bin/sh\nexec ${emulator} '$<TARGET_FILE:${target}>' \"$@\"\n"
         FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    set(${variable} ${script} PARENT_SCOPE)
  endif()
endfunction()

# Turns off a test of ctest's own, unless the importer has these optional packages.
function(backcull_test_needs test)
  get_target_property(present backcull_import BACKCULL_OPTIONAL)
  foreach(package IN LISTS ARGN)
    if(NOT package IN_LIST present)
      set_tests_properties(${test} PROPERTIES DISABLED ON)
    endif()
  endforeach()
endfunction()

set(folders support formats runtime preprocess)
if(BACKCULL_BUILD_TOOLS)
  list(APPEND folders preprocess/import preprocess/export tools fuzz)
endif()
# Scripts need a Unix shell, and those of the packages need Linux's tools.
if(BACKCULL_BUILD_TOOLS AND CMAKE_HOST_UNIX)
  list(APPEND folders compat)
endif()
if(BACKCULL_BUILD_TOOLS AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND folders package)
endif()
if(BACKCULL_BUILD_TOOLS AND TARGET backcull::visibility)
  list(APPEND folders preprocess/visibility)
endif()
if(BACKCULL_BUILD_EXAMPLES AND UNIX)
  list(APPEND folders examples/opengl examples/vulkan shaders)
endif()
if(BACKCULL_BUILD_TOOLS)
  list(APPEND folders docs)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
