backcull_add_tests(visibility SOURCES bake_test.cpp safety_test.cpp
                   PRIVATE backcull::visibility backcull_tools_common)
