backcull_add_tests(tools backcull_tools_cli)
add_dependencies(backcull-test-tools backcull_cli)
target_compile_definitions(backcull-test-tools PRIVATE
                           BACKCULL_PROGRAM="$<TARGET_FILE:backcull_cli>")
target_include_directories(backcull-test-tools SYSTEM PRIVATE ${BACKCULL_XXHASH_INCLUDE})

foreach(script add_assets real_models)
  add_test(NAME tools.${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh $<TARGET_FILE:backcull_cli>)
  set_tests_properties(tools.${script} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
set_tests_properties(tools.real_models PROPERTIES LABELS slow)
