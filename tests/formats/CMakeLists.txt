backcull_add_tests(formats)
