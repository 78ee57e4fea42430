backcull_find(glm)
find_path(BACKCULL_TINYGLTF_INCLUDE tiny_gltf.h)
find_library(BACKCULL_TINYGLTF_LIBRARY tinygltf)
if(NOT BACKCULL_TINYGLTF_INCLUDE OR NOT BACKCULL_TINYGLTF_LIBRARY)
  message(STATUS "Leaving out backcull-tinygltf: tinygltf is not installed")
  return()
endif()

backcull_add_program(backcull-tinygltf
  SOURCES loading.cpp main.cpp
  PRIVATE backcull::runtime glm::glm ${BACKCULL_TINYGLTF_LIBRARY})
target_include_directories(backcull-tinygltf SYSTEM PRIVATE ${BACKCULL_TINYGLTF_INCLUDE})
