backcull_add_tests(tools RUNS backcull_cli
  SOURCES cli/command_test.cpp
          cli/pose_test.cpp
          cli/workspace.cpp
          cli/bake/bake_safety_test.cpp
          cli/bake/bake_test.cpp
          cli/bake/stale_test.cpp
          cli/bake/warnings_test.cpp
          cli/calibrate/calibrate_test.cpp
          cli/cull/cull_test.cpp
          cli/platform/${BACKCULL_SYSTEM}_test.cpp
          cli/platform/system_test.cpp
          cli/verify/verify_test.cpp
          common/vertex_reuse_test.cpp
          common/views_file_test.cpp
  # Its main() can be the importer's child.
  PRIVATE backcull_tools_cli backcull_test_import_fixtures)
if(TARGET backcull::visibility)
  target_sources(backcull-test-tools PRIVATE cli/pvs_test.cpp)
endif()

add_library(backcull-test-module MODULE)
backcull_fill_target(backcull-test-module PRIVATE SOURCES cli/platform/module.cpp)
target_include_directories(backcull-test-module PRIVATE ${PROJECT_SOURCE_DIR}/tools/platform)
set_target_properties(backcull-test-module PROPERTIES CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:backcull-test-tools>)
add_dependencies(backcull-test-tools backcull-test-module)
target_compile_definitions(backcull-test-tools PRIVATE
  BACKCULL_THIS_PROGRAM="$<TARGET_FILE:backcull-test-tools>"
  BACKCULL_TEST_MODULE="$<IF:$<BOOL:${WIN32}>,$<TARGET_FILE_NAME:backcull-test-module>,$<TARGET_FILE:backcull-test-module>>")

function(backcull_add_script_test script)
  cmake_path(GET script STEM name)
  add_test(NAME tools.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${program})
  set_tests_properties(tools.${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ${ARGN})
endfunction()

backcull_command_for(program backcull_cli)
if(CMAKE_HOST_UNIX)
  backcull_add_script_test(cli/real_models.sh LABELS slow)
  backcull_test_needs(tools.real_models assimp draco)
  backcull_add_script_test(cli/animated_models.sh LABELS slow)
endif()
if(UNIX)
  backcull_add_script_test(cli/bake/add_assets.sh)
endif()

add_subdirectory(cli/inspect)
if(BACKCULL_BUILD_BENCH)
  add_subdirectory(bench)
endif()
