find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(glm CONFIG REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(utf8cpp CONFIG REQUIRED)

# A private static library of the tools, from the current folder's sources.
function(backcull_add_tool_library target)
  backcull_sources(sources .)
  add_library(${target} STATIC ${sources})
  backcull_configure_target(${target})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PUBLIC ${ARGN})
endfunction()

# For the sources that include CLI11, which takes long to optimise and gains nothing by it.
function(backcull_optimise_lightly source)
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()

add_subdirectory(common)
add_compile_options($<$<CONFIG:Sanitize>:-O0>)  # The rest takes longer to optimise than to run.
foreach(folder isolate inspect calibrate cli)
  add_subdirectory(${folder})
endforeach()
if(BACKCULL_BUILD_BENCH)
  add_subdirectory(bench)
endif()
