backcull_add_tool_library(backcull_tools_inspect backcull_tools_common)

# The page's scripts, each after those that it imports.
set(scripts math data cull camera state link volume palette shaders overlay renderer dom charts
            panels stage controls main)
list(TRANSFORM scripts REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/web/\\0.js")
set(page_template ${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp)
add_custom_command(OUTPUT ${page_template}
  COMMAND ${CMAKE_COMMAND} "-DWEB=${CMAKE_CURRENT_SOURCE_DIR}/web" "-DSCRIPTS=${scripts}"
          "-DOUTPUT=${page_template}" -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_page.cmake
  DEPENDS embed_page.cmake web/page.html web/page.css ${scripts}
  COMMENT "Embedding the inspector's page"
  VERBATIM)
target_sources(backcull_tools_inspect PRIVATE ${page_template})
set_source_files_properties(${page_template} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(picture EXCLUDE_FROM_ALL)
