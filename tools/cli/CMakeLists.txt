backcull_find(cereal)

# Everything but the parsing of arguments is in libraries, so that tests can link it.
backcull_add_private_library(backcull_tools_cli STATIC
  SOURCES baked_file.cpp
          bake/bake_command.cpp
          bake/depfile.cpp
          bake/isolated_import.cpp
          bake/job.cpp
          bake/memory_budget.cpp
          bake/plan.cpp
          bake/pvs_setting.cpp
          bake/report.cpp
          bake/stamp.cpp
          bake/summary.cpp
          cull/cull_command.cpp
          cull/draws.cpp
          cull/obj_export.cpp
          verify/cull_check.cpp
          verify/oracle.cpp
          verify/section_check.cpp
          verify/trial_poses.cpp
          verify/trial_views.cpp
          verify/verify_command.cpp
  PUBLIC backcull::import backcull_tools_common backcull_tools_platform
  PRIVATE backcull_internal cereal::cereal Threads::Threads)
if(TARGET backcull::visibility)
  target_link_libraries(backcull_tools_cli PUBLIC backcull::visibility)
  target_compile_definitions(backcull_tools_cli PRIVATE BACKCULL_HAS_VISIBILITY)
endif()

backcull_add_program(backcull_cli
  SOURCES main.cpp
          bake/bake_flags.cpp
          calibrate/calibrate_flags.cpp
          cull/cull_flags.cpp
          inspect/inspect_flags.cpp
          verify/verify_flags.cpp
  PRIVATE backcull_tools_cli backcull_tools_inspect backcull_tools_calibrate CLI11::CLI11)
# CLI11 takes long to optimise, and gains nothing by it.
target_compile_options(backcull_cli PRIVATE "$<$<CONFIG:Release>:${BACKCULL_LIGHT_FLAGS}>")
add_executable(backcull::cli ALIAS backcull_cli)
set_target_properties(backcull_cli PROPERTIES OUTPUT_NAME backcull EXPORT_NAME cli)
# Windows finds a DLL only beside the program, and a parent project may leave each in its own folder.
if(WIN32 AND BUILD_SHARED_LIBS)
  add_custom_command(TARGET backcull_cli POST_BUILD COMMAND_EXPAND_LISTS VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_RUNTIME_DLLS:backcull_cli>
            $<TARGET_FILE_DIR:backcull_cli>)
endif()

add_subdirectory(calibrate)
add_subdirectory(inspect)
include(${PROJECT_SOURCE_DIR}/cmake/backcull-assets.cmake)
