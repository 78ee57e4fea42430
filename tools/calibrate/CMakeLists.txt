backcull_add_tool_library(backcull_tools_calibrate backcull_tools_common backcull::preprocess
                          ${CMAKE_DL_LIBS})
target_compile_definitions(backcull_tools_calibrate PRIVATE
  BACKCULL_DRAW_TIMER="backcull-draw-timer${CMAKE_SHARED_MODULE_SUFFIX}")
