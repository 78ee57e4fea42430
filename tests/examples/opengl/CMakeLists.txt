if(NOT TARGET backcull-example)
  return()
endif()

backcull_add_tests(gl RUNS backcull_cli
  SOURCES draw_list_test.cpp models_test.cpp pixel_test.cpp pixels.cpp programs_test.cpp
  PRIVATE backcull::import backcull_example_gl backcull_tools_common)
target_compile_definitions(backcull-test-gl PRIVATE
                           BACKCULL_EXAMPLE="$<TARGET_FILE:backcull-example>")
if(TARGET backcull::visibility)
  target_sources(backcull-test-gl PRIVATE pvs_test.cpp)
  target_link_libraries(backcull-test-gl PRIVATE backcull::visibility)
endif()
add_dependencies(backcull-test-gl backcull-example)
