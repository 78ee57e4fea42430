backcull_add_private_library(backcull_tools_calibrate STATIC ROOT ..
  SOURCES calibrate.cpp draw_timer.cpp
  PRIVATE backcull::preprocess backcull_internal backcull_tools_common backcull_tools_platform)
target_compile_definitions(backcull_tools_calibrate PRIVATE
  BACKCULL_DRAW_TIMER="backcull-draw-timer${CMAKE_SHARED_MODULE_SUFFIX}")

# The half that needs OpenGL. It draws with the example's renderer.
if(TARGET backcull_example_gl)
  add_library(backcull_draw_timer MODULE)
  backcull_fill_target(backcull_draw_timer PRIVATE ROOT ..
    SOURCES draw_timer_module.cpp
    PRIVATE backcull_example_gl backcull_internal backcull_tools_common backcull_tools_platform)
  set_target_properties(backcull_draw_timer PROPERTIES PREFIX "" OUTPUT_NAME backcull-draw-timer
                        CXX_VISIBILITY_PRESET hidden)
  add_dependencies(backcull_cli backcull_draw_timer)
  if(WIN32)
    set_property(TARGET backcull_draw_timer PROPERTY LIBRARY_OUTPUT_DIRECTORY
                 $<TARGET_FILE_DIR:backcull_cli>)
  endif()
  set_property(TARGET backcull_cli APPEND PROPERTY BUILD_RPATH
               $<TARGET_FILE_DIR:backcull_draw_timer>)
endif()
