backcull_add_tests(runtime)
