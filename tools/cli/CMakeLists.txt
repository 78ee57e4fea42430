find_package(Threads REQUIRED)

# Everything but the parsing of arguments is a library, so that tests can link it.
backcull_sources(sources bake cull verify)
add_library(backcull_tools_cli STATIC ${sources})
backcull_configure_target(backcull_tools_cli)
target_include_directories(backcull_tools_cli SYSTEM PRIVATE ${BACKCULL_XXHASH_INCLUDE})
target_link_libraries(backcull_tools_cli PUBLIC backcull::preprocess backcull_tools_common
                      backcull_tools_isolate Threads::Threads)

backcull_add_program(backcull_cli backcull_tools_cli backcull_tools_inspect
                     backcull_tools_calibrate CLI11::CLI11)
# CLI11 takes long to optimise, and gains nothing by it.
target_compile_options(backcull_cli PRIVATE $<$<CONFIG:Release>:-Og>)
add_executable(backcull::cli ALIAS backcull_cli)
set_target_properties(backcull_cli PROPERTIES OUTPUT_NAME backcull EXPORT_NAME cli)

include(${PROJECT_SOURCE_DIR}/cmake/backcull-assets.cmake)
