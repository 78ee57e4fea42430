if(NOT TARGET backcull-vulkan)
  add_test(NAME vulkan.Example COMMAND ${CMAKE_COMMAND} -E echo
           "Skipped: the example needs the packages of scripts/packages/vulkan.txt")
  set_tests_properties(vulkan.Example PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
  return()
endif()

backcull_add_tests(vulkan RUNS backcull-vulkan
  SOURCES fixture.cpp needs_test.cpp program_test.cpp ways_test.cpp
  PRIVATE backcull::import backcull_example_vulkan ${BACKCULL_STB_LIBRARY})
target_include_directories(backcull-test-vulkan SYSTEM PRIVATE ${BACKCULL_STB_INCLUDE})
backcull_embed_spirv(backcull-test-vulkan twin ${PROJECT_SOURCE_DIR}/shaders/backcull_cull.hlsl
                     -D -S comp -e main -DBACKCULL_PVS -DBACKCULL_VIEWS=2)
if(TARGET backcull::visibility)
  target_sources(backcull-test-vulkan PRIVATE pvs_test.cpp)
  target_link_libraries(backcull-test-vulkan PRIVATE backcull::visibility)
endif()

if(BACKCULL_INSTALL AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_test(NAME vulkan.ACopyBuildsByItself COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/copied.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(vulkan.ACopyBuildsByItself PROPERTIES SKIP_RETURN_CODE 77 LABELS slow TIMEOUT 900
                       ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=Ninja")
endif()
