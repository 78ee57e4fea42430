backcull_add_tool_library(backcull_tools_common backcull::runtime fmt::fmt glm::glm
                          meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json TBB::tbb utf8cpp)
# The module that `calibrate` loads links it too.
set_target_properties(backcull_tools_common PROPERTIES POSITION_INDEPENDENT_CODE ON)
