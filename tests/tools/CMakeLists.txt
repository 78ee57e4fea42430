backcull_add_tests(tools RUNS backcull_cli
  SOURCES cli/command_test.cpp
          cli/workspace.cpp
          cli/bake/bake_safety_test.cpp
          cli/bake/bake_test.cpp
          cli/bake/stale_test.cpp
          cli/bake/warnings_test.cpp
          cli/calibrate/calibrate_test.cpp
          cli/cull/cull_test.cpp
          cli/verify/verify_test.cpp
          common/vertex_reuse_test.cpp
          common/views_file_test.cpp
  # Its main() can be the importer's child.
  PRIVATE backcull_tools_cli backcull_test_import_fixtures)
if(TARGET backcull::visibility)
  target_sources(backcull-test-tools PRIVATE cli/pvs_test.cpp)
endif()

foreach(script cli/bake/add_assets.sh cli/real_models.sh)
  cmake_path(GET script STEM name)
  add_test(NAME tools.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} $<TARGET_FILE:backcull_cli>)
  set_tests_properties(tools.${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
set_tests_properties(tools.real_models PROPERTIES LABELS slow)

add_subdirectory(cli/inspect)
if(BACKCULL_BUILD_BENCH)
  add_subdirectory(bench)
endif()
