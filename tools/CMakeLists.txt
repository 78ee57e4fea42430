backcull_find(CLI11 fmt glm meshoptimizer nlohmann_json TBB)
find_package(Threads REQUIRED)

add_subdirectory(common)
add_compile_options($<$<CONFIG:Sanitize>:-O0>)  # The rest takes longer to optimise than to run.
add_subdirectory(platform)
add_subdirectory(cli)
if(BACKCULL_BUILD_BENCH)
  add_subdirectory(bench)
endif()
