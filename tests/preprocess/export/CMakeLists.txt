backcull_find(nlohmann_json)

backcull_add_tests(export SOURCES bake_gltf_test.cpp
                   PRIVATE backcull_test_import_fixtures nlohmann_json::nlohmann_json)

if(NOT CMAKE_HOST_UNIX)
  return()
endif()

# These judge the command's files with other people's readers, which come from npm.
backcull_command_for(program backcull_cli)
set(environment BACKCULL=${program} BACKCULL_SYSTEM=${BACKCULL_SYSTEM}
                BACKCULL_HAS_VISIBILITY=$<TARGET_EXISTS:backcull_visibility>)
if(TARGET backcull-tinygltf)
  list(APPEND environment BACKCULL_TINYGLTF=$<TARGET_FILE:backcull-tinygltf>)
endif()
foreach(name compression damage order pipeline pose real_models survival together)
  add_test(NAME export.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${name}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(export.${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77
                       TIMEOUT 900)
endforeach()
set_tests_properties(export.real_models PROPERTIES LABELS slow)
backcull_test_needs(export.compression draco)
backcull_test_needs(export.real_models draco)
