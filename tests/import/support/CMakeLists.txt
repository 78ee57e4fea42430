# An object library, so that its main() is linked in place of GoogleTest's.
backcull_sources(sources .)
add_library(backcull_test_import_support OBJECT ${sources})
backcull_configure_target(backcull_test_import_support)
target_link_libraries(backcull_test_import_support
                      PUBLIC backcull_test_support backcull_tools_isolate GTest::gtest)
# The tests' own code does little work, and compiles much faster unoptimised.
target_compile_options(backcull_test_import_support PUBLIC -O0)
