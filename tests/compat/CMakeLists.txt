# What release 0.1.0 promised. Nothing in its folder may change: a later release adds one of its own.
set(release ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0)
add_test(NAME compat.unedited COMMAND sha256sum --check --quiet SHA256SUMS
         WORKING_DIRECTORY ${release})

# Runs a command in the release's folder, and compares what it prints with a file there.
function(backcull_add_compat_test name expected)
  add_test(NAME compat.${name} WORKING_DIRECTORY ${release}
           COMMAND bash -o pipefail -c "\"$@\" | diff -u --strip-trailing-cr \"$0\" -" ${expected} ${ARGN})
endfunction()

add_executable(backcull-compat-cpp ${release}/program.cpp)
backcull_configure_target(backcull-compat-cpp)
target_link_libraries(backcull-compat-cpp PRIVATE backcull::import backcull::preprocess
                      backcull::runtime)
backcull_command_for(program backcull-compat-cpp)
backcull_add_compat_test(cpp program.cpp.txt ${program})

add_executable(backcull-compat-c ${release}/program.c)
set_target_properties(backcull-compat-c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(backcull-compat-c PRIVATE -Wall -Wextra -Wpedantic
                       $<$<BOOL:${BACKCULL_WERROR}>:-Werror>)
target_link_libraries(backcull-compat-c PRIVATE backcull::runtime)
backcull_command_for(program backcull-compat-c)
backcull_add_compat_test(c program.c.txt ${program})

find_program(BACKCULL_JQ jq)
if(BACKCULL_JQ)
  backcull_command_for(program backcull_cli)
  backcull_add_compat_test(commands /dev/null ${release}/commands.sh ${program})
endif()
