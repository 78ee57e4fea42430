backcull_add_tests(inspect RUNS backcull_cli
  SOURCES analysis_test.cpp command_test.cpp
  PRIVATE backcull_tools_inspect)
if(UNIX)  # It talks to Chromium through pipes.
  add_subdirectory(page)
endif()
