# What each release promised. Nothing in its folder may change: a later release adds one of its own.
# The tests of the shaders and of the npm package take their programs from these folders too.
find_program(BACKCULL_JQ jq)

# Runs a command in the release's folder, and compares what it prints with a file there.
function(backcull_add_compat_test release name expected)
  add_test(NAME compat.${release}.${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${release}
           COMMAND bash -o pipefail -c "\"$@\" | diff -u --strip-trailing-cr \"$0\" -" ${expected} ${ARGN})
endfunction()

# The same for a program that is built from `source`.
function(backcull_add_compat_program release name source expected)
  cmake_parse_arguments(arg "" "" "LINKS;ARGUMENTS" ${ARGN})
  set(target backcull-compat-${release}-${name})
  add_executable(${target} ${release}/${source})
  target_link_libraries(${target} PRIVATE backcull::runtime ${arg_LINKS})
  if(source MATCHES "\\.c$")
    set_target_properties(${target} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
                           $<$<BOOL:${BACKCULL_WERROR}>:-Werror>)
  else()
    backcull_configure_target(${target})
    target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${BACKCULL_LIGHT_FLAGS}>"
                           $<$<CONFIG:Sanitize>:-O0>)
  endif()
  backcull_command_for(program ${target})
  backcull_add_compat_test(${release} ${name} ${expected} ${program} ${arg_ARGUMENTS})
endfunction()

backcull_command_for(command backcull_cli)
foreach(release 0.1.0 0.2.0)
  backcull_add_compat_test(${release} unedited /dev/null sha256sum --check --quiet SHA256SUMS)
  backcull_add_compat_program(${release} c program.c program.c.txt)
  backcull_add_compat_program(${release} cpp program.cpp program.cpp.txt
    LINKS backcull::import backcull::preprocess ARGUMENTS ${CMAKE_CURRENT_BINARY_DIR}/${release}.glb)
  if(BACKCULL_JQ)
    backcull_add_compat_test(${release} commands /dev/null ./commands.sh ${command}
                             $<TARGET_EXISTS:backcull_visibility>)
  endif()
endforeach()

if(TARGET backcull::visibility)
  backcull_add_compat_program(0.2.0 visibility visibility.cpp /dev/null
                              LINKS backcull::import backcull::visibility)
endif()
