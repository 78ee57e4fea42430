# The peer, and what else every benchmark program needs. Like the runtime, it is compiled file by file.
set(CMAKE_UNITY_BUILD $CACHE{CMAKE_UNITY_BUILD})
backcull_add_tool_library(backcull_bench_common backcull_tools_common backcull::import
                          backcull::preprocess)
backcull_use_highway(backcull_bench_common)
