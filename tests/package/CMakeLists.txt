# Each script builds programs outside the checkout, with this build's compilers.
function(backcull_add_consumer_test group name)
  add_test(NAME ${group}.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh ${ARGN})
  set(environment CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER} CMAKE_GENERATOR=Ninja
                  CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER})
  set_tests_properties(${group}.${name} PROPERTIES ENVIRONMENT "${environment}" LABELS slow
                       TIMEOUT 900)
endfunction()

backcull_add_consumer_test(package fetched $<TARGET_FILE:backcull_cli>)
backcull_add_consumer_test(package fast-math $<TARGET_FILE:backcull_cli>)
if(BACKCULL_INSTALL)
  backcull_add_consumer_test(package installed ${PROJECT_BINARY_DIR})
  if(EXISTS /etc/debian_version)
    backcull_add_consumer_test(package deb ${PROJECT_BINARY_DIR})
  endif()
endif()
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  backcull_add_consumer_test(package code-size $<TARGET_FILE:backcull_runtime>
                             $<TARGET_FILE:backcull_formats>)
endif()
