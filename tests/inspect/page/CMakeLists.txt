backcull_add_tests(page backcull_tools_common)
set_property(DIRECTORY PROPERTY LABELS slow)
