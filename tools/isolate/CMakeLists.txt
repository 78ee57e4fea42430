find_package(cereal CONFIG REQUIRED)

backcull_add_tool_library(backcull_tools_isolate backcull::import)
target_link_libraries(backcull_tools_isolate PRIVATE cereal::cereal)
