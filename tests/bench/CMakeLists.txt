backcull_add_tests(bench backcull_bench_common)
add_dependencies(backcull-test-bench backcull-bench)
target_compile_definitions(backcull-test-bench PRIVATE
                           BACKCULL_PROGRAM="$<TARGET_FILE:backcull-bench>")
