backcull_find(fmt glm)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(BACKCULL_GL QUIET IMPORTED_TARGET GLOBAL epoxy stb)
endif()
if(NOT BACKCULL_GL_FOUND)
  message(STATUS "Leaving out the OpenGL example: libepoxy or stb is not installed")
  return()
endif()

backcull_add_private_library(backcull_example_gl STATIC
  SOURCES renderer/draw_list.cpp
          renderer/gl.cpp
          renderer/gpu_culler.cpp
          renderer/headless.cpp
          renderer/programs.cpp
          renderer/renderer.cpp
          renderer/scene_drawer.cpp
          renderer/target.cpp
  PUBLIC backcull::runtime glm::glm PkgConfig::BACKCULL_GL)
# The module that `backcull calibrate` loads links it too.
set_target_properties(backcull_example_gl PROPERTIES POSITION_INDEPENDENT_CODE ON)
include(${CMAKE_CURRENT_SOURCE_DIR}/embed_shader.cmake)

find_package(glfw3 CONFIG QUIET)
if(NOT glfw3_FOUND)
  message(STATUS "Leaving out backcull-example: GLFW is not installed")
  return()
endif()

backcull_add_private_library(backcull_example_viewer STATIC
  SOURCES viewer/overlay.cpp viewer/rig.cpp viewer/viewer.cpp viewer/window.cpp
  PUBLIC backcull_example_gl
  PRIVATE fmt::fmt glfw)

backcull_add_program(backcull-example
  SOURCES main.cpp
  PRIVATE backcull_example_viewer backcull_tools_common)
