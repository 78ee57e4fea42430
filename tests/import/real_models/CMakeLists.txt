backcull_add_tests(real-models backcull_test_import_support)
set_property(DIRECTORY PROPERTY LABELS slow)
