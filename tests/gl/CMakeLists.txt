if(NOT TARGET backcull-example)
  return()
endif()

backcull_add_tests(gl backcull_example_gl backcull::import)
target_compile_definitions(backcull-test-gl PRIVATE BACKCULL_PROGRAM="$<TARGET_FILE:backcull_cli>"
                           BACKCULL_EXAMPLE="$<TARGET_FILE:backcull-example>")
add_dependencies(backcull-test-gl backcull_cli backcull-example)
