backcull_add_private_library(backcull_tools_inspect STATIC ROOT ..
  SOURCES advice.cpp
          clusters.cpp
          inspect_command.cpp
          pose_report.cpp
          probability.cpp
          pvs_report.cpp
          report.cpp
          report_json.cpp
          report_text.cpp
          page/page.cpp
  PUBLIC backcull_tools_common
  PRIVATE backcull_internal backcull_tools_cli)

# The page's scripts, each after those that it imports.
set(page ${CMAKE_CURRENT_SOURCE_DIR}/page)
set(scripts math base64 pvs data cull camera state link volume palette shaders overlay renderer dom charts
            panels input controls main)
list(TRANSFORM scripts REPLACE ".+" "${page}/web/\\0.js")
set(page_template ${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp)
add_custom_command(OUTPUT ${page_template}
  COMMAND ${CMAKE_COMMAND} "-DWEB=${page}/web" "-DSCRIPTS=${scripts}" "-DOUTPUT=${page_template}"
          -P ${page}/embed_page.cmake
  DEPENDS page/embed_page.cmake page/web/page.html page/web/page.css ${scripts}
  COMMENT "Embedding the inspector's page"
  VERBATIM)
target_sources(backcull_tools_inspect PRIVATE ${page_template})
set_source_files_properties(${page_template} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(page/picture EXCLUDE_FROM_ALL)
