backcull_sources(sources .)
add_library(backcull_test_support STATIC ${sources})
backcull_configure_target(backcull_test_support)
backcull_use_highway(backcull_test_support)
target_include_directories(backcull_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(backcull_test_support PUBLIC backcull::preprocess backcull::runtime glm::glm)
set_source_files_properties(files.cpp PROPERTIES
  COMPILE_DEFINITIONS "BACKCULL_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
