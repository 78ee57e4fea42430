set(sources child_process machine_memory module program terminal)
list(TRANSFORM sources APPEND _${BACKCULL_SYSTEM}.cpp)
backcull_add_private_library(backcull_tools_platform STATIC SOURCES ${sources}
  PUBLIC backcull_offline
  PRIVATE backcull_internal Threads::Threads ${CMAKE_DL_LIBS})
if(WIN32)
  target_link_libraries(backcull_tools_platform PRIVATE psapi shell32 shlwapi)
endif()
