backcull_add_private_library(backcull_test_support STATIC ROOT ..
  SOURCES baking.cpp
          cases.cpp
          files.cpp
          made_up_pvs.cpp
          matrices.cpp
          oracle.cpp
          screen_oracle.cpp
          shapes.cpp
          survey.cpp
          targets.cpp
  PUBLIC backcull::preprocess backcull::runtime backcull_internal glm::glm
  INSIDE preprocess)
backcull_use_highway(backcull_test_support)
target_compile_definitions(backcull_test_support PRIVATE BACKCULL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
