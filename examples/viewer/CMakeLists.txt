find_package(glfw3 CONFIG QUIET)
if(NOT glfw3_FOUND)
  message(STATUS "Leaving out backcull-example: GLFW is not installed")
  return()
endif()

backcull_add_program(backcull-example backcull_example_gl glfw)
