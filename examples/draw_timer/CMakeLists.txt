# The half of `backcull calibrate` that needs OpenGL.
add_library(backcull_draw_timer MODULE module.cpp)
backcull_configure_target(backcull_draw_timer)
target_link_libraries(backcull_draw_timer PRIVATE backcull_example_gl)
set_target_properties(backcull_draw_timer PROPERTIES PREFIX "" OUTPUT_NAME backcull-draw-timer
                      CXX_VISIBILITY_PRESET hidden)
if(TARGET backcull_cli)
  add_dependencies(backcull_cli backcull_draw_timer)
  set_property(TARGET backcull_cli APPEND PROPERTY BUILD_RPATH
               $<TARGET_FILE_DIR:backcull_draw_timer>)
endif()
