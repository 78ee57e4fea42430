add_subdirectory(common)

backcull_add_program(backcull-bench backcull_bench_common)
backcull_use_highway(backcull-bench)
