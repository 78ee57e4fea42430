find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(BACKCULL_GL QUIET IMPORTED_TARGET GLOBAL epoxy stb)
endif()
if(NOT BACKCULL_GL_FOUND)
  message(STATUS "Leaving out the OpenGL example: libepoxy or stb is not installed")
  return()
endif()
find_package(fmt CONFIG REQUIRED)
find_package(glm CONFIG REQUIRED)

backcull_add_tool_library(backcull_example_gl backcull::runtime fmt::fmt glm::glm
                          PkgConfig::BACKCULL_GL)
set_target_properties(backcull_example_gl PROPERTIES POSITION_INDEPENDENT_CODE ON)
include(${CMAKE_CURRENT_SOURCE_DIR}/gpu_culler.cmake OPTIONAL)

add_subdirectory(draw_timer)
